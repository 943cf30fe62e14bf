import { InputError } from "./errors.js";

const LONGEST_QUOTE = 60;

/** A value as an error message quotes it. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : "a list";
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
}

/** Throws the standard complaint: `shape must be positive, got -2`. */
export function refuse(place: string, demand: string, value: unknown): never {
  throw new InputError(`${place} must be ${demand}, got ${quote(value)}`);
}

export function checkFinite(place: string, value: unknown): number {
  return typeof value === "number" && Number.isFinite(value) ? value : refuse(place, "a finite number", value);
}

export function checkPositive(place: string, value: unknown): number {
  const number = checkFinite(place, value);
  return number > 0 ? number : refuse(place, "positive", value);
}

export function checkNonNegative(place: string, value: unknown): number {
  const number = checkFinite(place, value);
  return number >= 0 ? number : refuse(place, "zero or more", value);
}

/** Strictly between 0 and 1. */
export function checkFraction(place: string, value: unknown): number {
  const number = checkFinite(place, value);
  return number > 0 && number < 1 ? number : refuse(place, "above 0 and below 1", value);
}

export function checkWhole(place: string, value: unknown, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const isBounded = most < Number.MAX_SAFE_INTEGER || (typeof value === "number" && value > most);
  return refuse(
    place,
    isBounded ? `a whole number from ${least} to ${most}` : `a whole number of at least ${least}`,
    value,
  );
}

/** An option that is off unless it is given. */
export function checkSwitch(place: string, value: unknown = false): boolean {
  return typeof value === "boolean" ? value : refuse(place, "true or false", value);
}

export function checkChoice<Choice extends string>(place: string, value: unknown, choices: readonly Choice[]): Choice {
  return choices.find((choice) => choice === value) ?? refuse(place, `one of ${choices.join(", ")}`, value);
}

/** A misspelt option would otherwise be ignored, and the answer would be to another question. */
export function checkOptionNames(caller: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    refuse(`the options of ${caller}`, "an object", options);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`${caller} has no option ${quote(unknown)}; its options are ${known.join(", ")}`);
  }
}
