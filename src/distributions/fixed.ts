import { build, type Definition, positive } from "./definition.js";
import type { Law, Residual } from "./types.js";

export type Fixed = { family: "fixed"; value: number };

/**
 * A duration that is always the same.
 *
 * @example
 * fixed({ value: 8 });
 */
export function fixed(parameters: { value: number }): Fixed {
  return build(FIXED, parameters);
}

export const FIXED: Definition<Fixed> = {
  family: "fixed",
  description: "Always the same time.",
  parameters: { value: positive("The time.") },
  law: ({ value }) => new FixedLaw(value),
};

/** The cumulative hazard jumps from 0 to Infinity at the value, so every exposure ends there. */
class FixedLaw implements Law {
  constructor(readonly mean: number) {}

  density(time: number): number {
    return time === this.mean ? Infinity : 0;
  }

  logDensity(time: number): number {
    return Math.log(this.density(time));
  }

  cdf(time: number): number {
    return time < this.mean ? 0 : 1;
  }

  survival(time: number): number {
    return time < this.mean ? 1 : 0;
  }

  logSurvival(time: number): number {
    return time < this.mean ? 0 : -Infinity;
  }

  inverseLogSurvival(): number {
    return this.mean;
  }

  hazard(time: number): number {
    return time < this.mean ? 0 : Infinity;
  }

  quantile(): number {
    return this.mean;
  }

  sample(): number {
    return this.mean;
  }

  sampleLengthBiased(): number {
    return this.mean;
  }

  findResidual(residual: Residual): void {
    residual.life = this.residualLife(residual.age);
  }

  residualLife(age: number): number {
    return Math.max(0, this.mean - age);
  }
}
