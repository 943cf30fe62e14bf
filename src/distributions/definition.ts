import { checkFinite, checkNonNegative, checkOptionNames, checkPositive } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import type { Fitting } from "./fitting.js";
import type { Distribution, Law } from "./types.js";

const CHECKS = {
  finite: checkFinite,
  positive: checkPositive,
  nonNegative: checkNonNegative,
  /** A list of `{ weight, distribution }`, which the family's own `check` sees to. */
  parts: (_: string, value: unknown) => value,
};

export interface ParameterRule {
  range: keyof typeof CHECKS;
  /** What editors show, by way of the JSON Schema. */
  description: string;
  isOptional?: boolean;
}

/** All that the rest of the library knows of a family: builders, the model's schema, solvers and `fit` read it. */
export interface Definition<Data extends { family: string }> {
  family: Data["family"];
  description: string;
  parameters: Record<string, ParameterRule>;
  /** Refuses parameters that are each in range, but wrong together. */
  check?(distribution: Data, checkPart: (part: Distribution) => unknown): void;
  law(distribution: Data, lawOfPart: (part: Distribution) => Law): Law;
  fitting?: Fitting;
}

export const positive = (description: string): ParameterRule => ({ range: "positive", description });
export const SHAPE = positive("Below 1 the hazard falls with age, and above 1 it rises.");

/** A family's plain data, from parameters that have not been checked. */
export function build<Data extends { family: string }>(
  definition: Definition<Data>,
  given: object,
  checkPart = (_: Distribution): unknown => undefined,
): Data {
  const { family, parameters } = definition;
  checkOptionNames(family, given, Object.keys(parameters));
  const checked: Record<string, unknown> = { family };
  for (const name in parameters) {
    const { range, isOptional } = parameters[name];
    const value = (given as Record<string, unknown>)[name];
    if (!isOptional || value !== undefined) checked[name] = CHECKS[range](name, value);
  }
  const distribution = checked as Data;
  definition.check?.(distribution, checkPart);
  return distribution;
}

/** The parameters that were given, which must all belong to one of the ways of describing a family. */
export function takeOneForm(family: string, parameters: object, forms: string[][]): Record<string, unknown> {
  checkOptionNames(family, parameters, [...new Set(forms.flat())]);
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  if (forms.some((form) => given.every(([name]) => form.includes(name)))) return Object.fromEntries(given);
  throw new InputError(`${family} takes ${forms.map((form) => form.join(" and ")).join(", or ")}, and no mix of them`);
}
