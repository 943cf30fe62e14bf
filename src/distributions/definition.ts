import { checkFinite, checkOptionNames, checkPositive } from "../core/checks.js";
import type { Fitting } from "./fitting.js";
import type { Law } from "./types.js";

const CHECKS = { finite: checkFinite, positive: checkPositive };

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
  check?(distribution: Data): void;
  law(distribution: Data): Law;
  fitting?: Fitting;
}

export const positive = (description: string): ParameterRule => ({ range: "positive", description });
export const SHAPE = positive("Below 1 the hazard falls with age, and above 1 it rises.");

/** A family's plain data, from parameters that have not been checked. */
export function build<Data extends { family: string }>(definition: Definition<Data>, given: object): Data {
  const { family, parameters } = definition;
  checkOptionNames(family, given, Object.keys(parameters));
  const checked = Object.entries(parameters).flatMap(([name, { range, isOptional }]) => {
    const value = (given as Record<string, unknown>)[name];
    return isOptional && value === undefined ? [] : [[name, CHECKS[range](name, value)]];
  });
  const distribution = { family, ...Object.fromEntries(checked) };
  definition.check?.(distribution);
  return distribution;
}
