import { checkOptionNames, checkPositive } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import type { Random } from "../math/random.js";
import { ContinuousLaw } from "./continuous.js";
import type { Exponential } from "./types.js";

/**
 * The exponential distribution, of constant hazard: R(t) = exp(−rate · t). Give its `rate` or its `mean`, 1 / rate.
 *
 * @example
 * exponential({ rate: 1e-3 });
 * exponential({ mean: 1000 });
 */
export function exponential(parameters: { rate: number } | { mean: number }): Exponential {
  checkOptionNames("exponential", parameters, ["rate", "mean"]);
  const { rate, mean } = parameters as { rate?: number; mean?: number };
  if ((rate === undefined) === (mean === undefined)) {
    throw new InputError("exponential needs either a rate or a mean, and not both");
  }
  if (mean === undefined) return { family: "exponential", rate: checkPositive("rate", rate) };
  return { family: "exponential", mean: checkPositive("mean", mean) };
}

export class ExponentialLaw extends ContinuousLaw {
  constructor(
    private readonly rate: number,
    readonly mean: number,
  ) {
    super();
  }

  logDensity(time: number): number {
    return time < 0 ? -Infinity : Math.log(this.rate) - this.rate * time;
  }

  logSurvival(time: number): number {
    return time > 0 ? -this.rate * time : 0;
  }

  inverseLogSurvival(logSurvival: number): number {
    return 0 - logSurvival * this.mean;
  }

  hazard(time: number): number {
    return time < 0 ? 0 : this.rate;
  }

  sample(random: Random): number {
    return random.exponential() * this.mean;
  }

  override residualLife(_age: number, exposure: number): number {
    return exposure * this.mean;
  }
}
