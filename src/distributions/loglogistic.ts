import { GammaVariate } from "../math/gamma-variate.js";
import { logComplement, logRatio, logSum } from "../math/logarithms.js";
import type { Random } from "../math/random.js";
import { ContinuousLaw, densityAtStart } from "./continuous.js";
import { build, type Definition, positive } from "./definition.js";
import { FITTED_SCALE, FITTED_SHAPE, LocationScale, type Member, type Paper } from "./fitting.js";

export type Loglogistic = { family: "loglogistic"; shape: number; scale: number };

/**
 * The log-logistic distribution: R(t) = 1 / (1 + (t / scale)^shape). Its median is `scale`. Its upper tail is so long
 * that the mean is infinite for a shape of 1 or less.
 *
 * @example
 * loglogistic({ shape: 3, scale: 1000 });
 */
export function loglogistic(parameters: { shape: number; scale: number }): Loglogistic {
  return build(LOGLOGISTIC, parameters);
}

export const LOGLOGISTIC: Definition<Loglogistic> = {
  family: "loglogistic",
  description: "Survival is 1 / (1 + (t / scale)^shape).",
  parameters: {
    shape: positive("The larger, the less spread. The mean is finite above 1."),
    scale: positive("The median."),
  },
  law: ({ shape, scale }) => new LoglogisticLaw(shape, scale),
  fitting: {
    member: (level, steepness) => new Logistic(level, steepness),
    parameters: { shape: FITTED_SHAPE, scale: FITTED_SCALE },
  },
};

function meanOverScale(shape: number): number {
  return shape > 1 ? Math.PI / shape / Math.sin(Math.PI / shape) : Infinity;
}

class LoglogisticLaw extends ContinuousLaw {
  readonly mean: number;

  constructor(
    private readonly shape: number,
    private readonly scale: number,
  ) {
    super();
    this.mean = scale * meanOverScale(shape);
  }

  logDensity(time: number): number {
    const { shape, scale } = this;
    if (time <= 0) return Math.log(densityAtStart(time, shape, scale));
    const logOdds = Math.abs(shape * logRatio(time, scale));
    return Math.log(shape / time) - logOdds - 2 * logSum(0, -logOdds);
  }

  logSurvival(time: number): number {
    return time > 0 ? -logSum(0, this.shape * logRatio(time, this.scale)) : 0;
  }

  inverseLogSurvival(logSurvival: number): number {
    return this.scale * Math.exp((logComplement(logSurvival) - logSurvival) / this.shape);
  }

  hazard(time: number): number {
    const { shape, scale } = this;
    if (time <= 0) return densityAtStart(time, shape, scale);
    return shape / time / (1 + Math.exp(-shape * logRatio(time, scale)));
  }

  sample(random: Random): number {
    return this.inverseLogSurvival(-random.exponential());
  }

  /** The odds of having failed are then a ratio of gammas. */
  sampleLengthBiased(random: Random): number {
    if (this.mean === Infinity) return Infinity;
    const power = 1 / this.shape;
    return this.scale * (new GammaVariate(1 + power).draw(random) / new GammaVariate(1 - power).draw(random)) ** power;
  }
}

class Logistic extends LocationScale implements Member {
  readonly shape = this.steepness;
  readonly logMean = this.logScale + Math.log(meanOverScale(this.steepness));

  logDensity(y: number): number {
    const logOdds = this.score(y);
    return this.logSteepness + logOdds - 2 * logSum(0, logOdds);
  }

  logSurvival(y: number): number {
    return -logSum(0, this.score(y));
  }

  logCdf(y: number): number {
    return -logSum(0, -this.score(y));
  }

  logHazard(y: number): number {
    return this.logSteepness + this.logCdf(y);
  }

  paper(): Paper {
    return { straight: new Logistic(0, 1), height: (y) => this.score(y) };
  }
}
