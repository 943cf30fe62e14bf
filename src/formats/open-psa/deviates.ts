import { DEVIATE_FORMS } from "../../model/parameters/deviates.js";
import type { Deviate, Expression } from "../../model/parameters/types.js";
import { addDoubt, type Reading } from "./definitions.js";
import { type Element, reject, remark } from "./xml.js";

/** Those that Open-PSA writes as a list of arguments. Its lognormal has a mean, never a median. */
const LISTED_FORMS = DEVIATE_FORMS.filter(({ deviate, keys }) => deviate !== "histogram" && keys[0] !== "median");

export function deviateOf(element: Element, values: readonly Expression[]): Deviate {
  const deviate = element.tag.slice(0, -"-deviate".length);
  const forms = LISTED_FORMS.filter((form) => form.deviate === deviate);
  if (forms.length === 0) reject(element, "is not an expression of Open-PSA");
  const { keys } =
    forms.find((form) => form.keys.length === values.length) ??
    reject(element, `takes ${forms.map((form) => form.keys.length).join(" or ")} arguments, got ${values.length}`);
  return { deviate, ...Object.fromEntries(keys.map((key, i) => [key, values[i]])) } as Deviate;
}

export function histogramOf(element: Element, values: readonly Expression[], reading: Reading): Deviate {
  if (values.length < 3) reject(element, "needs a lower end and at least one <bin>");
  addDoubt(
    reading,
    remark(
      element,
      "is read as SCRAM reads it, with an upper end and a weight in each bin. The format's specification has a value in place of the weight.",
    ),
  );
  const edges = values.filter((_, i) => i === 0 || i % 2 === 1);
  return { deviate: "histogram", edges, weights: values.filter((_, i) => i > 0 && i % 2 === 0) };
}
