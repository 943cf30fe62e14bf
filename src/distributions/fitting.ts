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
  paper(): Paper;
}

/** What the families share in which `level + steepness · y` has one standard law. */
export abstract class LocationScale {
  readonly logScale: number;
  protected readonly logSteepness: number;

  constructor(
    protected readonly level: number,
    readonly steepness: number,
  ) {
    this.logSteepness = Math.log(steepness);
    this.logScale = -level / steepness;
  }

  protected score(y: number): number {
    return this.level + this.steepness * y;
  }
}

/** Probability paper on which a member is a straight line: the `height` of that line at y has the law `straight`. */
export interface Paper {
  straight: LogLaw;
  height(y: number): number;
}

/** A reported parameter, by way of a `coordinate` that has no bounds and does not overflow. */
export interface Parameter {
  coordinate(member: Member, point: readonly number[]): number;
  value(coordinate: number, reference: number): number;
  /** The size of the derivative of the value in the coordinate. */
  slope(value: number): number;
  /** Whether the coordinate is the logarithm of a time. */
  isLogTime?: boolean;
}

/** How a family is fitted. */
export interface Fitting {
  member(level: number, steepness: number): Member;
  parameters: Record<string, Parameter>;
  /** The level and ln(steepness) to search from, given those for a Weibull and the range of y. Default: the same. */
  start?(level: number, logSteepness: number, range: [number, number]): number[];
  /** The distance over which the likelihood bends, for data that span this much of y. Default 1. */
  searchUnit?(span: number): number;
}

/** ln(−ln R), which keeps its digits in both tails. */
export function logCumulativeHazard(law: LogLaw, y: number): number {
  const logSurvival = law.logSurvival(y);
  return logSurvival > -1e-17 ? law.logCdf(y) : Math.log(-logSurvival);
}

/** The time at y = ln(time / reference). It overflows only if the time does. */
export function timeAt(y: number, reference: number): number {
  const root = Math.exp(y / 2);
  return Math.abs(y) < 700 ? reference * Math.exp(y) : reference * root * root;
}

export const FITTED_SHAPE: Parameter = {
  coordinate: (member) => Math.log(member.shape),
  value: (log) => Math.exp(log),
  slope: (value) => value,
};
export const FITTED_SCALE: Parameter = {
  coordinate: (member) => member.logScale,
  value: timeAt,
  isLogTime: true,
  slope: (value) => value,
};
