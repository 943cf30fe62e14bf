import { formatNumber } from "../../display/numbers.js";
import type { Row } from "../../display/report.js";
import { shorten } from "../../display/values.js";
import type { Model } from "../types.js";
import { argumentsOf, type Definition, isJoint } from "./check.js";
import { parametersNeeded } from "./definitions.js";
import { filledIn, sitesOf } from "./sites.js";
import type { WithParameters } from "./types.js";

const DIGITS = 6;
const LONGEST = 100;

/** For display: the model with text for its expressions, and a row for each parameter that they use. */
export function withExpressionsAsText(model: WithParameters<Model>): { model: Model; parameterRows: Row[] } {
  const sites = sitesOf(model);
  return {
    model: filledIn(model, sites, (index) => textOf(sites[index].expression)),
    parameterRows: [...parametersNeeded(sites, model.parameters)].map(([parameter, { expression }]) => ({
      parameter,
      is: textOf(expression),
    })),
  };
}

function textOf(definition: Definition): string {
  const call = (name: string, parts: string[]) => shorten(`${name}(${parts.join(", ")})`, LONGEST);
  if (typeof definition === "number") return formatNumber(definition, DIGITS);
  if ("parameter" in definition) return definition.parameter + (definition.part ? `.${definition.part}` : "");
  if ("op" in definition) return definition.of?.length ? call(definition.op, definition.of.map(textOf)) : definition.op;
  const parts = isJoint(definition)
    ? Object.entries(definition.estimates).map(([key, value]) => `${key} ${textOf(value)}`)
    : argumentsOf(definition).map(([key, values]) => `${key} ${values.map(textOf).join(" ")}`);
  return call(definition.deviate, parts);
}
