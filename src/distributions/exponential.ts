import { InputError } from "../core/errors.js";
import { GammaVariate } from "../math/gamma-variate.js";
import type { Random } from "../math/random.js";
import { ContinuousLaw } from "./continuous.js";
import { build, type Definition, positive } from "./definition.js";
import { LogWeibull } from "./extreme-value.js";
import { FITTED_SCALE, timeAt } from "./fitting.js";

/** A constant hazard, given by its rate or by its mean, 1 / rate. */
export type Exponential = { family: "exponential"; rate: number } | { family: "exponential"; mean: number };

/**
 * The exponential distribution, of constant hazard: R(t) = exp(−rate · t). Give its `rate` or its `mean`, 1 / rate.
 *
 * @example
 * exponential({ rate: 1e-3 });
 * exponential({ mean: 1000 });
 */
export function exponential(parameters: { rate: number } | { mean: number }): Exponential {
  return build(EXPONENTIAL, parameters);
}

export const EXPONENTIAL: Definition<Exponential> = {
  family: "exponential",
  description: "A constant hazard. Give rate or mean.",
  parameters: {
    rate: { ...positive("Events per unit of time."), isOptional: true },
    mean: { ...positive("1 / rate."), isOptional: true },
  },
  check(distribution) {
    if ("rate" in distribution !== "mean" in distribution) return;
    throw new InputError("exponential needs either a rate or a mean, and not both");
  },
  law(distribution) {
    const { rate, mean } = distribution as { rate?: number; mean?: number };
    return new ExponentialLaw(rate ?? 1 / Number(mean), mean ?? 1 / Number(rate));
  },
  fitting: {
    member: (level) => new LogWeibull(level, 1),
    parameters: { rate: { ...FITTED_SCALE, value: (y, reference) => 1 / timeAt(y, reference) } },
  },
};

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

  sampleLengthBiased(random: Random): number {
    return this.mean * new GammaVariate(2).draw(random);
  }

  override residualLife(_age: number, exposure: number): number {
    return exposure * this.mean;
  }
}
