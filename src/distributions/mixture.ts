import { checkOptionNames, checkPositive, refuse } from "../core/checks.js";
import { InputError, reworded } from "../core/errors.js";
import { logSum } from "../math/logarithms.js";
import type { Random } from "../math/random.js";
import { findRoot } from "../math/roots.js";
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
  law({ parts }, lawOfPart) {
    const total = parts.reduce((sum, { weight }) => sum + weight, 0);
    return new MixtureLaw(
      parts.map(({ weight, distribution }) => ({ weight: weight / total, law: lawOfPart(distribution) })),
    );
  },
};

interface Part {
  weight: number;
  law: Law;
}

class MixtureLaw extends ContinuousLaw {
  readonly mean: number;

  constructor(private readonly parts: readonly Part[]) {
    super();
    this.mean = parts.reduce((sum, { weight, law }) => sum + weight * law.mean, 0);
  }

  logDensity(time: number): number {
    return this.parts.reduce((sum, { weight, law }) => logSum(sum, Math.log(weight) + law.logDensity(time)), -Infinity);
  }

  logSurvival(time: number): number {
    return logMean(this.parts, ({ law }) => law.logSurvival(time));
  }

  inverseLogSurvival(logSurvival: number): number {
    return this.longResidualLife(0, -logSurvival);
  }

  hazard(time: number): number {
    return this.survivorsAt(time).reduce((sum, { weight, law }) => sum + weight * law.hazard(time), 0);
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
    const parts = this.survivorsAt(age).map((part) => ({ ...part, start: part.law.logSurvival(age) }));
    const lives = parts.map(({ law }) => law.residualLife(age, exposure));
    const [shortest, longest] = [Math.min(...lives), Math.max(...lives)];
    if (shortest === longest) return shortest;
    const excess = (logLife: number) =>
      Math.log(
        Math.max(0, -logMean(parts, ({ law, start }) => law.logSurvival(age + Math.exp(logLife)) - start)) / exposure,
      );
    const [low, high] = [Math.log(Math.max(shortest, Number.MIN_VALUE)), Math.log(Math.min(longest, Number.MAX_VALUE))];
    if (!(excess(low) < 0)) return shortest;
    return excess(high) > 0 ? Math.exp(findRoot(excess, low, high, 1e-15)) : longest;
  }

  /** The parts that are left at an age, with their shares of the survivors. */
  private survivorsAt(age: number): readonly Part[] {
    if (age <= 0) return this.parts;
    const logs = this.parts.map(({ law }) => Math.max(-Number.MAX_VALUE, law.logSurvival(age)));
    const most = Math.max(...logs);
    const left = this.parts.map(({ weight, law }, i) => ({ weight: weight * Math.exp(logs[i] - most), law }));
    const total = left.reduce((sum, { weight }) => sum + weight, 0);
    for (const part of left) part.weight /= total;
    return left.filter(({ weight }) => weight > 0);
  }

  private pick(target: number, sizeOf: (law: Law) => number): Law {
    let reached = 0;
    for (const { weight, law } of this.parts) {
      reached += weight * sizeOf(law);
      if (target < reached) return law;
    }
    return this.parts[this.parts.length - 1].law;
  }
}

/** The logarithm of the parts' mean survival, from whichever tail is the smaller. */
function logMean<Each extends Part>(parts: readonly Each[], logSurvivalOf: (part: Each) => number): number {
  let failed = 0;
  for (const part of parts) failed -= part.weight * Math.expm1(logSurvivalOf(part));
  if (failed < 0.5) return Math.log1p(0 - failed);
  return parts.reduce((sum, part) => logSum(sum, Math.log(part.weight) + logSurvivalOf(part)), -Infinity);
}
