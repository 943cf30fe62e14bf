import { checkFinite, checkOptionNames, checkPositive } from "../core/checks.js";
import { normalHazard, normalInverseLogSurvival, normalLogDensity, normalLogSurvival } from "../math/normal.js";
import { quickExp } from "../math/quick-exp.js";
import type { Random } from "../math/random.js";
import { ContinuousLaw } from "./continuous.js";
import type { Lognormal } from "./types.js";

/**
 * The lognormal distribution: ln t is normal with mean `mu` and standard deviation `sigma`. Its median is exp(mu).
 *
 * @example
 * lognormal({ mu: 1.21, sigma: 0.8 });
 */
export function lognormal(parameters: { mu: number; sigma: number }): Lognormal {
  checkOptionNames("lognormal", parameters, ["mu", "sigma"]);
  const { mu, sigma } = parameters;
  return { family: "lognormal", mu: checkFinite("mu", mu), sigma: checkPositive("sigma", sigma) };
}

export class LognormalLaw extends ContinuousLaw {
  readonly mean: number;

  constructor(
    private readonly mu: number,
    private readonly sigma: number,
  ) {
    super();
    this.mean = Math.exp(mu + (sigma * sigma) / 2);
  }

  logDensity(time: number): number {
    return time > 0 ? normalLogDensity(this.standardise(time)) - Math.log(this.sigma * time) : -Infinity;
  }

  logSurvival(time: number): number {
    return time > 0 ? normalLogSurvival(this.standardise(time)) : 0;
  }

  inverseLogSurvival(logSurvival: number): number {
    return Math.exp(this.mu + this.sigma * normalInverseLogSurvival(logSurvival));
  }

  hazard(time: number): number {
    if (time <= 0 || time === Infinity) return 0;
    const z = this.standardise(time);
    // Far to the left nothing has failed yet, and the normal's density may underflow where the lognormal's does not.
    return z < -30 ? this.density(time) : normalHazard(z) / (this.sigma * time);
  }

  sample(random: Random): number {
    return quickExp(this.mu + this.sigma * random.normal());
  }

  private standardise(time: number): number {
    return (Math.log(time) - this.mu) / this.sigma;
  }
}
