import { InputError } from "../core/errors.js";

const TAG = "$number";
const DEEPEST = 50;
const SPECIAL_NUMBERS = ["Infinity", "-Infinity", "NaN", "-0"];

/** JSON that keeps every number: those that JSON would lose are written as `{ "$number": "Infinity" }`. */
export function encode(value: unknown): string {
  // A replacer makes it several times slower.
  if (!holdsSpecial(value)) return JSON.stringify(value);
  return JSON.stringify(value, (_, part) => (isSpecial(part) ? { [TAG]: part === 0 ? "-0" : String(part) } : part));
}

const isSpecial = (part: unknown) => typeof part === "number" && (!Number.isFinite(part) || Object.is(part, -0));

/** What is nested very deeply, or in a cycle, is left for `JSON.stringify` to judge. */
function holdsSpecial(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return isSpecial(value);
  if (depth > DEEPEST) return true;
  if (Array.isArray(value)) return value.some((part) => holdsSpecial(part, depth + 1));
  for (const key in value) if (holdsSpecial(value[key as keyof object], depth + 1)) return true;
  return false;
}

export function decode(text: string): unknown {
  const revive = (_: string, part: Record<string, string> | null) =>
    part && SPECIAL_NUMBERS.includes(part[TAG]) ? Number(part[TAG]) : part;
  try {
    return JSON.parse(text, text.includes(TAG) ? revive : undefined);
  } catch {
    throw new InputError("the data is not JSON");
  }
}
