import { InputError } from "../core/errors.js";

const TAG = "$number";
const SPECIAL_NUMBERS = ["Infinity", "-Infinity", "NaN", "-0"];

/** JSON that keeps every number: those that JSON would lose are written as `{ "$number": "Infinity" }`. */
export function encode(value: unknown): string {
  return JSON.stringify(value, (_, part) => {
    if (Object.is(part, -0)) return { [TAG]: "-0" };
    return typeof part === "number" && !Number.isFinite(part) ? { [TAG]: String(part) } : part;
  });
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
