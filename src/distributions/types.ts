import type { Random } from "../math/random.js";

export type { Distribution } from "./table.js";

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
  /** The length of the duration that spans a given moment: long ones are likelier, in proportion to their length. */
  sampleLengthBiased(random: Random): number;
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
