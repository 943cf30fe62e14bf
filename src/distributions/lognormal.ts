import { checkFinite, checkPositive, refuse } from "../core/checks.js";
import {
  millsRatio,
  normalHazard,
  normalInverseLogSurvival,
  normalLogDensity,
  normalLogSurvival,
} from "../math/normal.js";
import { quickExp } from "../math/quick-exp.js";
import type { Random } from "../math/random.js";
import { ContinuousLaw } from "./continuous.js";
import { build, type Definition, positive, takeOneForm } from "./definition.js";
import { FITTED_SCALE, FITTED_SHAPE, LocationScale, type Member, type Paper } from "./fitting.js";

/** `mu` and `sigma` are the mean and standard deviation of the time's natural logarithm. */
export type Lognormal = { family: "lognormal"; mu: number; sigma: number };

/** The error factor is the ratio of the 95th percentile, at this standard score, to the median. */
const ERROR_FACTOR_SCORE = 1.6448536269514722;

/**
 * The lognormal distribution: ln t is normal with mean `mu` and standard deviation `sigma`. Instead of those, give the
 * `mean` and `sd` of the time itself, or its `median` or `mean` with an `errorFactor`, the 95th percentile over the median.
 *
 * @example
 * lognormal({ mu: 1.21, sigma: 0.8 });
 * lognormal({ mean: 8, sd: 6 });
 * lognormal({ median: 1e-5, errorFactor: 3 });
 */
export function lognormal(
  parameters:
    | { mu: number; sigma: number }
    | { mean: number; sd: number }
    | { median: number; errorFactor: number }
    | { mean: number; errorFactor: number },
): Lognormal {
  const given = takeOneForm("lognormal", parameters, [
    ["mu", "sigma"],
    ["mean", "sd"],
    ["median", "errorFactor"],
    ["mean", "errorFactor"],
  ]);
  if ("median" in given || "errorFactor" in given) {
    const factor = checkFinite("errorFactor", given.errorFactor);
    if (factor <= 1) refuse("errorFactor", "above 1", factor);
    const sigma = Math.log(factor) / ERROR_FACTOR_SCORE;
    if ("mean" in given) return withMean(checkPositive("mean", given.mean), sigma * sigma);
    return build(LOGNORMAL, { mu: Math.log(checkPositive("median", given.median)), sigma });
  }
  if ("mean" in given || "sd" in given) {
    const mean = checkPositive("mean", given.mean);
    return withMean(mean, Math.log1p((checkPositive("sd", given.sd) / mean) ** 2));
  }
  return build(LOGNORMAL, given);
}

function withMean(mean: number, logVariance: number): Lognormal {
  return build(LOGNORMAL, { mu: Math.log(mean) - logVariance / 2, sigma: Math.sqrt(logVariance) });
}

export const LOGNORMAL: Definition<Lognormal> = {
  family: "lognormal",
  description: "The time's natural logarithm is normal.",
  parameters: {
    mu: { range: "finite", description: "The mean of the logarithm." },
    sigma: positive("The standard deviation of the logarithm."),
  },
  law: ({ mu, sigma }) => new LognormalLaw(mu, sigma),
  fitting: {
    member: (level, steepness) => new LogLognormal(level, steepness),
    parameters: {
      mu: { ...FITTED_SCALE, value: (y, reference) => y + Math.log(reference), slope: () => 1 },
      sigma: FITTED_SHAPE,
    },
    start: (level, logSteepness) => [Math.sign(level) * Math.sqrt(Math.abs(level)), logSteepness],
  },
};

class LognormalLaw extends ContinuousLaw {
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

  sampleLengthBiased(random: Random): number {
    return Math.exp(this.mu + this.sigma * (this.sigma + random.normal()));
  }

  private standardise(time: number): number {
    return (Math.log(time) - this.mu) / this.sigma;
  }
}

export class LogLognormal extends LocationScale implements Member {
  readonly shape = 1 / this.steepness;
  readonly logMean = this.logScale + this.shape ** 2 / 2;

  logDensity(y: number): number {
    return this.logSteepness + normalLogDensity(this.score(y));
  }

  logSurvival(y: number): number {
    return normalLogSurvival(this.score(y));
  }

  logCdf(y: number): number {
    return normalLogSurvival(-this.score(y));
  }

  logHazard(y: number): number {
    const z = this.score(y);
    return this.logSteepness + (z > 0 ? -Math.log(millsRatio(z)) : normalLogDensity(z) - normalLogSurvival(z));
  }

  paper(): Paper {
    return { straight: new LogLognormal(0, 1), height: (y) => this.score(y) };
  }
}
