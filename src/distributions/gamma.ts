import { LOG_ROOT_TWO_PI, log1pShortfall, logFactorial, stirlingError } from "../math/gamma.js";
import { GammaVariate } from "../math/gamma-variate.js";
import { IncompleteGamma } from "../math/incomplete-gamma.js";
import { logComplement } from "../math/logarithms.js";
import { normalInverseLogSurvival, normalLogSurvival } from "../math/normal.js";
import type { Random } from "../math/random.js";
import { solveIncreasing } from "../math/roots.js";
import { ContinuousLaw, densityAtStart } from "./continuous.js";
import { build, type Definition, positive, SHAPE } from "./definition.js";
import { ExponentialLaw } from "./exponential.js";
import { hazardPaper } from "./extreme-value.js";
import { FITTED_SCALE, FITTED_SHAPE, logCumulativeHazard, type Member, type Paper } from "./fitting.js";
import { LogLognormal } from "./lognormal.js";

export type Gamma = { family: "gamma"; shape: number; scale: number };

/**
 * The gamma distribution, with density proportional to t^(shape − 1) exp(−t / scale) and mean shape · scale.
 *
 * @example
 * gamma({ shape: 3, scale: 250 });
 */
export function gamma(parameters: { shape: number; scale: number }): Gamma {
  return build(GAMMA, parameters);
}

export const GAMMA: Definition<Gamma> = {
  family: "gamma",
  description: "The mean is shape × scale.",
  parameters: { shape: SHAPE, scale: positive("The mean over the shape.") },
  law: ({ shape, scale }) => (shape === 1 ? new ExponentialLaw(1 / scale, scale) : new GammaLaw(shape, scale)),
  fitting: {
    member: (level, steepness) => new LogGamma(level, steepness),
    parameters: { shape: FITTED_SHAPE, scale: FITTED_SCALE },
    // The upper tail stays sharp in y however wide the data, and so grows sharper in level as they widen.
    searchUnit: (span) => Math.min(1, 10 / span),
  },
};

export class GammaLaw extends ContinuousLaw {
  readonly mean: number;
  private readonly standard: IncompleteGamma;
  private readonly variate: GammaVariate;

  constructor(
    private readonly shape: number,
    private readonly scale: number,
  ) {
    super();
    this.mean = shape * scale;
    this.standard = new IncompleteGamma(shape);
    this.variate = new GammaVariate(shape);
  }

  logDensity(time: number): number {
    if (time <= 0) return Math.log(densityAtStart(time, this.shape, this.scale));
    return this.standard.logKernel(time / this.scale) - Math.log(time);
  }

  logSurvival(time: number): number {
    return time > 0 ? this.standard.logUpper(time / this.scale) : 0;
  }

  inverseLogSurvival(logSurvival: number): number {
    return this.scale * this.standard.inverseLogUpper(logSurvival);
  }

  hazard(time: number): number {
    const scaled = time / this.scale;
    return scaled > 0 ? this.standard.hazard(scaled) / this.scale : densityAtStart(time, this.shape, this.scale);
  }

  sample(random: Random): number {
    return this.variate.draw(random, this.scale);
  }

  sampleLengthBiased(random: Random): number {
    return this.scale * new GammaVariate(this.shape + 1).draw(random);
  }
}

/** From this shape up, time / scale has too few digits to tell a tight cluster's values apart. */
const NEARLY_NORMAL = 1e7;

class LogGamma implements Member {
  readonly shape: number;
  readonly logScale: number;
  readonly logMean: number = 0;
  private readonly standard: IncompleteGamma;
  private readonly logPeak: number;

  constructor(
    level: number,
    readonly steepness: number,
  ) {
    // ln F rises in y at the rate `shape` when that is small, and the spread of y is 1 / √shape when it is large.
    this.shape = steepness * (1 + steepness);
    this.standard = new IncompleteGamma(this.shape);
    this.logPeak = 0.5 * Math.log(this.shape) - LOG_ROOT_TWO_PI - stirlingError(this.shape);
    // With the mean still at 0, find the y that has this level; then move that y to 0.
    const step = 1 / steepness;
    const search = { start: 0, step, tolerance: 1e-16 * step };
    this.logMean =
      this.shape < Infinity ? -solveIncreasing((y) => logCumulativeHazard(this, y) - level, search) : Number.NaN;
    this.logScale = this.logMean - Math.log(this.shape);
  }

  logDensity(y: number): number {
    return this.logPeak - this.shape * expm1Excess(y - this.logMean);
  }

  logSurvival(y: number): number {
    const u = y - this.logMean;
    if (this.shape > NEARLY_NORMAL) return normalLogSurvival(this.normalScore(u));
    const x = this.shape * Math.exp(u);
    return x < 1e-300 ? logComplement(this.logCdf(y)) : this.standard.logUpper(x);
  }

  logCdf(y: number): number {
    const { shape } = this;
    const u = y - this.logMean;
    if (shape > NEARLY_NORMAL) return normalLogSurvival(-this.normalScore(u));
    const x = shape * Math.exp(u);
    return x < 1e-300 ? shape * (Math.log(shape) + u) - logFactorial(shape) : this.standard.logLower(x);
  }

  logHazard(y: number): number {
    const x = this.shape * Math.exp(y - this.logMean);
    if (x <= 1.001 * this.shape) return this.logDensity(y) - this.logSurvival(y);
    return y - this.logScale + Math.log(this.standard.hazard(x));
  }

  paper(): Paper {
    if (this.shape <= 4) return hazardPaper(this);
    const height = (y: number) => {
      const logSurvival = this.logSurvival(y);
      return logSurvival < -0.5 ? normalInverseLogSurvival(logSurvival) : -normalInverseLogSurvival(this.logCdf(y));
    };
    return { straight: new LogLognormal(0, 1), height };
  }

  /** Barndorff-Nielsen's r*, whose error falls like shape^(−3/2). */
  private normalScore(u: number): number {
    const root = Math.sqrt(this.shape);
    const eta = Math.sign(u) * Math.sqrt(2 * expm1Excess(u));
    if (!Number.isFinite(eta)) return eta;
    return root * eta + (Math.abs(u) < 1e-5 ? 1 / 3 - u / 36 : Math.log(Math.expm1(u) / eta) / eta) / root;
  }
}

/** e^u − 1 − u. */
function expm1Excess(u: number): number {
  return Math.abs(u) < 0.05 ? log1pShortfall(Math.expm1(u)) : Math.expm1(u) - u;
}
