import { randomInt } from "node:crypto";
import { checkNonNegative, checkOptionNames, checkWhole, refuse } from "../core/checks.js";
import { Random } from "../math/random.js";
import { checkDistribution, lawOf } from "./law.js";
import type { Distribution } from "./types.js";

const MOST_SAMPLES = 50_000_000;

/** The functions of a distribution. Both tails keep their relative accuracy. */
export interface DistributionFunctions {
  mean: number;
  density(time: number): number;
  /** The chance of failing by `time`. */
  cdf(time: number): number;
  /** The chance of outliving `time`: the reliability R(t). */
  survival(time: number): number;
  /** ln R(t), which is minus the cumulative hazard. */
  logSurvival(time: number): number;
  /** The time at which `logSurvival` falls to a given value. */
  inverseLogSurvival(logSurvival: number): number;
  hazard(time: number): number;
  /** The time by which a share `probability` of new units has failed. */
  quantile(probability: number): number;
  /** The further time by which a share `probability` of the units that reached `age` has failed. */
  residualLife(age: number, probability: number): number;
  /** Random lifetimes; with `age`, the remaining lives of units that old. Give a `seed` to repeat them. */
  sample(options: { count: number; seed?: number; age?: number }): number[];
}

/**
 * The density, survival function, hazard, quantiles and random values of a distribution.
 *
 * @example
 * const life = functionsOf(weibull({ shape: 2, scale: 1000 }));
 * life.survival(500);
 * life.residualLife(800, 0.5); // the median remaining life at age 800
 * life.sample({ count: 5, seed: 1 });
 */
export function functionsOf(distribution: Distribution): DistributionFunctions {
  const law = lawOf(checkDistribution(distribution));
  const checkTime = (time: number) => checkWithin("time", time, -Infinity, Infinity, "a number");
  const checkProbability = (probability: number) => checkWithin("probability", probability, 0, 1, "from 0 to 1");
  return {
    mean: law.mean,
    density: (time) => law.density(checkTime(time)),
    cdf: (time) => law.cdf(checkTime(time)),
    survival: (time) => law.survival(checkTime(time)),
    logSurvival: (time) => law.logSurvival(checkTime(time)),
    inverseLogSurvival: (value) => law.inverseLogSurvival(checkWithin("logSurvival", value, -Infinity, 0, "0 or less")),
    hazard: (time) => law.hazard(checkTime(time)),
    quantile: (probability) => law.quantile(checkProbability(probability)),
    residualLife: (age, probability) =>
      law.residualLife(checkNonNegative("age", age), -Math.log1p(-checkProbability(probability))),
    sample(options) {
      checkOptionNames("sample", options, ["count", "seed", "age"]);
      const length = checkWhole("count", options.count, 0, MOST_SAMPLES);
      const random = new Random(checkWhole("seed", options.seed ?? randomInt(2 ** 31), 0), "sample");
      const age = checkNonNegative("age", options.age ?? 0);
      return Array.from({ length }, () => (age > 0 ? law.residualLife(age, random.exponential()) : law.sample(random)));
    },
  };
}

function checkWithin(place: string, value: unknown, least: number, most: number, demand: string): number {
  return typeof value === "number" && value >= least && value <= most ? value : refuse(place, demand, value);
}
