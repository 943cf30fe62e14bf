import { isRow } from "../display/values.js";

/** A Vega-Lite specification, or a part of one. */
// biome-ignore lint/suspicious/noExplicitAny: users reach into specs, and Vega-Lite's types stay out of our declarations
export type Spec = Record<string, any>;

/**
 * Vega mistakes texts such as "constructor" and "if" for names, and does not show the space that tells them apart.
 * Nor can it parse Unicode's line separators.
 */
export function asText(text: string): string {
  return text === "if" || text in Object.prototype ? `${text} ` : text.replace(/[\u2028\u2029]/g, " ");
}

/** Keys whose values Vega-Lite writes into expressions as text. */
const TEXT_KEYS = ["title", "text", "subtitle", "description"];

/** The spec with every title made safe by `asText`. Its data is left as it is. */
export function withTextGuarded<Part>(part: Part, isText = false): Part {
  if (typeof part === "string") return (isText ? asText(part) : part) as Part;
  if (Array.isArray(part)) return part.map((item) => withTextGuarded(item, isText)) as Part;
  if (!isRow(part)) return part;
  const guarded = Object.entries(part).map(([key, value]) => [
    key,
    key === "data" || key === "datasets" ? value : withTextGuarded(value, TEXT_KEYS.includes(key)),
  ]);
  return Object.fromEntries(guarded);
}

/** Objects merge key by key; anything else in `changes`, a list included, replaces what was there. */
export function mergeSpecs(base: Spec, changes: Spec): Spec {
  const merged = Object.entries(changes).map(([key, change]) => {
    const isNested = isRow(change) && Object.hasOwn(base, key) && isRow(base[key]);
    return [key, isNested ? mergeSpecs(base[key], change) : change];
  });
  return { ...base, ...Object.fromEntries(merged) };
}
