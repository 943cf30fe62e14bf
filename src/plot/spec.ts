import { isRow } from "../display/values.js";

/** A Vega-Lite specification, or a part of one. */
// biome-ignore lint/suspicious/noExplicitAny: users reach into specs, and Vega-Lite's types stay out of our declarations
export type Spec = Record<string, any>;

/** Vega mistakes texts such as "constructor" and "if" for names. It does not show the space that tells them apart. */
export function asText(text: string): string {
  return text === "if" || text in Object.prototype ? `${text} ` : text;
}

/** Objects merge key by key; anything else in `changes`, a list included, replaces what was there. */
export function mergeSpecs(base: Spec, changes: Spec): Spec {
  const merged = Object.entries(changes).map(([key, change]) => {
    const isNested = isRow(change) && Object.hasOwn(base, key) && isRow(base[key]);
    return [key, isNested ? mergeSpecs(base[key], change) : change];
  });
  return { ...base, ...Object.fromEntries(merged) };
}
