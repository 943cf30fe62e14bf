import type { Random } from "../math/random.js";

/** A constant hazard, given by its rate or by its mean, 1 / rate. */
export type Exponential = { family: "exponential"; rate: number } | { family: "exponential"; mean: number };
export type Weibull = { family: "weibull"; shape: number; scale: number };
export type Gamma = { family: "gamma"; shape: number; scale: number };
/** `mu` and `sigma` are the mean and standard deviation of the time's natural logarithm. */
export type Lognormal = { family: "lognormal"; mu: number; sigma: number };
export type Fixed = { family: "fixed"; value: number };

/** The distribution of a duration, as plain data: the form that models and fits hold. */
export type Distribution = Exponential | Weibull | Gamma | Lognormal | Fixed;

/** The functions of a distribution. Both tails keep their relative accuracy. */
export interface Law {
  readonly mean: number;
  density(time: number): number;
  logDensity(time: number): number;
  cdf(time: number): number;
  survival(time: number): number;
  /** Minus the cumulative hazard. */
  logSurvival(time: number): number;
  /** The time at which `logSurvival` falls to a given value. */
  inverseLogSurvival(logSurvival: number): number;
  hazard(time: number): number;
  quantile(probability: number): number;
  sample(random: Random): number;
  /** The further time that a unit of this age takes to build up `exposure` more cumulative hazard. */
  residualLife(age: number, exposure: number): number;
  /** The same, for the event loop: it sets `life`. Numbers that travel in fields are never boxed on the heap. */
  findResidual(residual: Residual): void;
}

export interface Residual {
  age: number;
  exposure: number;
  life: number;
}
