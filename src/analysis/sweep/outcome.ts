import * as v from "valibot";
import type { SweepResult } from "./types.js";

const number = v.union([v.number(), v.nan()]);
const text = v.nullable(v.string());

/** What a question came to, as it travels over a queue and lies in a store. */
export const outcomeSchema = v.objectWithRest(
  {
    value: number,
    lower: number,
    upper: number,
    method: text,
    converged: v.boolean(),
    seed: v.nullable(v.number()),
    events: v.number(),
    warning: text,
    error: text,
  },
  v.union([number, v.string()]),
);

export type Outcome = Omit<SweepResult, "measure" | "time">;

export function failedOutcome(error: string): Outcome {
  return {
    value: NaN,
    lower: NaN,
    upper: NaN,
    method: null,
    converged: false,
    seed: null,
    events: 0,
    warning: null,
    error,
  };
}

export function isResultColumn(name: string): boolean {
  return name === "measure" || Object.hasOwn(outcomeSchema.entries, name) || /^(fit|uncertainty)\.\w+$/.test(name);
}
