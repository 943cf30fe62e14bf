import { LOG_ROOT_TWO_PI, log1pShortfall, logFactorial, stirlingError } from "../math/gamma.js";
import { IncompleteGamma } from "../math/incomplete-gamma.js";
import { logComplement } from "../math/logarithms.js";
import { millsRatio, normalLogDensity, normalLogSurvival } from "../math/normal.js";
import { solveIncreasing } from "../math/roots.js";

/** The distribution of y = ln(time / reference). Unlike a law of time, it holds where times would overflow. */
export interface LogLaw {
  logDensity(y: number): number;
  logSurvival(y: number): number;
  logCdf(y: number): number;
}

/**
 * A member of a family, picked out by its `level`, which says how much has failed by the reference time, and its
 * `steepness`. Data pin these down far more evenly than they do a scale, which may lie decades beyond them.
 */
export interface Member extends LogLaw {
  readonly steepness: number;
  /** The shape parameter, or the lognormal's sigma. */
  readonly shape: number;
  /** ln(scale / reference), and likewise for the mean. */
  readonly logScale: number;
  readonly logMean: number;
  logHazard(y: number): number;
}

/** Below this, e^x is lost beside 1, and soon after it underflows. */
const FAR_LEFT = -40;

/** ln(−ln R), which keeps its digits in both tails. */
export function logCumulativeHazard(law: LogLaw, y: number): number {
  const logSurvival = law.logSurvival(y);
  return logSurvival > -1e-17 ? law.logCdf(y) : Math.log(-logSurvival);
}

export class LogWeibull implements Member {
  readonly shape: number;
  readonly logScale: number;
  readonly logMean: number;
  private readonly logShape: number;

  constructor(
    private readonly level: number,
    readonly steepness: number,
  ) {
    this.shape = steepness;
    this.logShape = Math.log(steepness);
    this.logScale = -level / steepness;
    this.logMean = this.logScale + logFactorial(1 / steepness);
  }

  logDensity(y: number): number {
    const z = this.level + this.steepness * y;
    return this.logShape + z - Math.exp(z);
  }

  logSurvival(y: number): number {
    return -Math.exp(this.level + this.steepness * y);
  }

  logCdf(y: number): number {
    const z = this.level + this.steepness * y;
    return z < FAR_LEFT ? z : logComplement(-Math.exp(z));
  }

  logHazard(y: number): number {
    return this.logShape + this.level + this.steepness * y;
  }
}

export class Normal implements Member {
  readonly shape: number;
  readonly logScale: number;
  readonly logMean: number;
  private readonly logSteepness: number;

  constructor(
    private readonly level: number,
    readonly steepness: number,
  ) {
    this.shape = 1 / steepness;
    this.logSteepness = Math.log(steepness);
    this.logScale = -level / steepness;
    this.logMean = this.logScale + this.shape ** 2 / 2;
  }

  logDensity(y: number): number {
    return this.logSteepness + normalLogDensity(this.level + this.steepness * y);
  }

  logSurvival(y: number): number {
    return normalLogSurvival(this.level + this.steepness * y);
  }

  logCdf(y: number): number {
    return normalLogSurvival(-this.level - this.steepness * y);
  }

  logHazard(y: number): number {
    const z = this.level + this.steepness * y;
    return z > 0 ? this.logSteepness - Math.log(millsRatio(z)) : this.logDensity(y) - this.logSurvival(y);
  }
}

/** From this shape up, time / scale has too few digits to tell a tight cluster's values apart. */
const NEARLY_NORMAL = 1e7;

export class LogGamma implements Member {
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
    this.logMean = -solveIncreasing((y) => logCumulativeHazard(this, y) - level, search);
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
