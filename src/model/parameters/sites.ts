import type { Model } from "../types.js";
import type { Placed } from "./definitions.js";
import { isExpression, type WithParameters } from "./types.js";

/** A place where an expression stands for one of a model's numbers. */
export interface Site extends Placed {
  /** The keys that lead to it from the model. */
  keys: (string | number)[];
}

const WITHOUT_NUMBERS = ["failsWhen", "gates", "parameters"];

/** The sites of a model whose shape has been checked. */
export function sitesOf(model: Model): Site[] {
  const sites: Site[] = [];
  const keys: Site["keys"] = [];
  const search = (value: unknown, key: string | number): void => {
    if (typeof value !== "object" || value === null) return;
    keys.push(key);
    if (isExpression(value)) sites.push({ expression: value, path: pathOf(keys), keys: [...keys] });
    else if (Array.isArray(value)) value.forEach(search);
    else for (const inner in value) search(value[inner as keyof object], inner);
    keys.pop();
  };
  for (const [key, value] of Object.entries(model)) if (!WITHOUT_NUMBERS.includes(key)) search(value, key);
  return sites;
}

export function pathOf(keys: Site["keys"]): string {
  return keys.map((key, i) => (typeof key === "number" ? `[${key}]` : i > 0 ? `.${key}` : key)).join("");
}

type Holder = Record<string | number, unknown>;

/** A model with a value at each site, and without its `parameters`. What holds no site is shared with the original. */
export function filledIn(model: Model, sites: readonly Site[], valueAt: (index: number) => unknown): Model {
  const { parameters: _, ...copy } = model as WithParameters<Model>;
  const copies = new Set<unknown>();
  sites.forEach(({ keys }, index) => {
    let holder = copy as Holder;
    for (let depth = 0; depth < keys.length - 1; depth++) {
      const inner = holder[keys[depth]] as Holder;
      if (!copies.has(inner)) holder[keys[depth]] = Array.isArray(inner) ? [...inner] : { ...inner };
      holder = holder[keys[depth]] as Holder;
      copies.add(holder);
    }
    holder[keys[keys.length - 1]] = valueAt(index);
  });
  return copy;
}
