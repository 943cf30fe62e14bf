import { checkOptionNames, checkPositive, refuse } from "../core/checks.js";
import { InputError, reworded } from "../core/errors.js";
import { logSum } from "../math/logarithms.js";
import type { Random } from "../math/random.js";
import { solveIncreasing } from "../math/roots.js";
import { ContinuousLaw } from "./continuous.js";
import type { Definition } from "./definition.js";
import type { Distribution, Law } from "./types.js";

export type Mixture = { family: "mixture"; parts: { weight: number; distribution: Distribution }[] };

const MOST_PARTS = 100;
/** Weights that were rounded when they were written down may miss 1 by this much. */
const ROUNDING = 1e-6;

export const MIXTURE: Definition<Mixture> = {
  family: "mixture",
  description: "A population of several kinds of unit.",
  parameters: {
    parts: { range: "parts", description: "The share of each kind, and its distribution. The weights add up to 1." },
  },
  check({ parts }, checkPart) {
    if (!Array.isArray(parts) || parts.length === 0 || parts.length > MOST_PARTS) {
      refuse("parts", `a list of 1 to ${MOST_PARTS} parts`, parts);
    }
    for (const [index, part] of parts.entries()) {
      checkOptionNames(`parts[${index}]`, part, ["weight", "distribution"]);
      checkPositive(`parts[${index}].weight`, part.weight);
      const place = `parts[${index}].distribution`;
      const family = part.distribution?.family;
      if (family === "mixture") throw new InputError(`${place} is a mixture; list its parts in this one`);
      if (family === "fixed")
        throw new InputError(`${place} is fixed, and a part needs a density; use a narrow normal`);
      try {
        checkPart(part.distribution);
      } catch (error) {
        throw reworded(error, (message) => `${place}: ${message}`);
      }
    }
    const total = parts.reduce((sum, { weight }) => sum + weight, 0);
    if (Math.abs(total - 1) > ROUNDING) refuse("the sum of the parts' weights", "1", total);
  },
  law: ({ parts }, lawOfPart) =>
    new MixtureLaw(parts.map(({ weight, distribution }) => ({ weight, law: lawOfPart(distribution) }))),
};

class MixtureLaw extends ContinuousLaw {
  readonly mean: number;
  private readonly laws: Law[];
  private readonly weights: number[];
  /** The age that `survivors` and `logSurvivals` were last found for. The engine asks several things of one age. */
  private age = Number.NaN;
  /** Each part's share of the units that reach that age. */
  private readonly survivors: number[];
  private readonly logSurvivals: number[];

  constructor(parts: readonly { weight: number; law: Law }[]) {
    super();
    const total = parts.reduce((sum, { weight }) => sum + weight, 0);
    this.laws = parts.map(({ law }) => law);
    this.weights = parts.map(({ weight }) => weight / total);
    this.survivors = [...this.weights];
    this.logSurvivals = [...this.weights];
    this.mean = this.laws.reduce((sum, law, i) => sum + this.weights[i] * law.mean, 0);
  }

  logDensity(time: number): number {
    return this.laws.reduce((sum, law, i) => logSum(sum, Math.log(this.weights[i]) + law.logDensity(time)), -Infinity);
  }

  logSurvival(time: number): number {
    this.reach(time);
    return logMean(this.weights, this.logSurvivals);
  }

  inverseLogSurvival(logSurvival: number): number {
    return this.longResidualLife(0, -logSurvival);
  }

  hazard(time: number): number {
    this.reach(time);
    return this.survivors.reduce((sum, share, i) => (share > 0 ? sum + share * this.laws[i].hazard(time) : sum), 0);
  }

  sample(random: Random): number {
    return this.pick(random.uniform(), () => 1).sample(random);
  }

  sampleLengthBiased(random: Random): number {
    if (this.mean === Infinity) return Infinity;
    return this.pick(random.uniform() * this.mean, (law) => law.mean).sampleLengthBiased(random);
  }

  /** Each part's exposure is taken apart, so a small one is not lost beside the weak part's early failures. */
  protected override longResidualLife(age: number, exposure: number): number {
    const { laws, survivors, logSurvivals } = this;
    this.reach(age);
    const [shortest, longest] = this.bracket(age, exposure);
    if (!(shortest < longest)) return longest;
    const falls = laws.map(() => 0);
    const excess = (logLife: number) => {
      const time = age + Math.exp(logLife);
      for (let i = 0; i < laws.length; i++)
        if (survivors[i] > 0) falls[i] = laws[i].logSurvival(time) - logSurvivals[i];
      return Math.log(Math.max(0, -logMean(survivors, falls)) / exposure);
    };
    const [low, high] = [shortest, longest].map((life) =>
      Math.log(Math.max(Number.MIN_VALUE, Math.min(life, Number.MAX_VALUE))),
    );
    const logLife = solveIncreasing(excess, { start: high, step: high - low, reach: high - low, tolerance: 1e-13 });
    return Math.max(shortest, Math.min(longest, Math.exp(logLife)));
  }

  /** The life lies among the parts' own, and ends before any one part could supply all the failures alone. */
  private bracket(age: number, exposure: number): [number, number] {
    const failed = -Math.expm1(-exposure);
    let [shortest, longest, alone] = [Infinity, 0, Infinity];
    for (const [i, share] of this.survivors.entries()) {
      if (share === 0) continue;
      const life = this.laws[i].residualLife(age, exposure);
      shortest = Math.min(shortest, life);
      longest = Math.max(longest, life);
      if (failed < 0.99 * share) alone = Math.min(alone, this.laws[i].residualLife(age, -Math.log1p(-failed / share)));
    }
    return [shortest, Math.min(longest, alone)];
  }

  private reach(age: number): void {
    if (age === this.age) return;
    const { laws, weights, survivors, logSurvivals } = this;
    this.age = age;
    let [most, total] = [-Number.MAX_VALUE, 0];
    for (let i = 0; i < laws.length; i++) {
      logSurvivals[i] = laws[i].logSurvival(age);
      most = Math.max(most, logSurvivals[i]);
    }
    for (let i = 0; i < laws.length; i++) {
      survivors[i] = weights[i] * Math.exp(Math.max(-Number.MAX_VALUE, logSurvivals[i]) - most);
      total += survivors[i];
    }
    for (let i = 0; i < laws.length; i++) survivors[i] /= total;
  }

  private pick(target: number, sizeOf: (law: Law) => number): Law {
    let reached = 0;
    for (const [i, law] of this.laws.entries()) {
      reached += this.weights[i] * sizeOf(law);
      if (target < reached) return law;
    }
    return this.laws[this.laws.length - 1];
  }
}

/** The logarithm of a weighted mean of survivals, from whichever tail is the smaller. */
function logMean(weights: readonly number[], logSurvivals: readonly number[]): number {
  let failed = 0;
  for (let i = 0; i < weights.length; i++) failed -= weights[i] * Math.expm1(logSurvivals[i]);
  if (failed < 0.5) return Math.log1p(0 - failed);
  return weights.reduce((sum, weight, i) => logSum(sum, Math.log(weight) + logSurvivals[i]), -Infinity);
}
