import type { Member } from "../distributions/fitting.js";
import { type Matrix, solveLower } from "../math/matrix.js";
import { differentiate, maximise } from "../math/maximise.js";
import { FAMILIES } from "./families.js";
import { logJacobian, logLikelihood } from "./likelihood.js";
import { coarsen, rangeOf, type Sample } from "./sample.js";
import { sumOver } from "./tally.js";
import type { Family } from "./types.js";

/** The top of one family's likelihood. */
export interface Peak {
  family: Family;
  /** Coarsened, for exploring the likelihood near the peak. */
  sample: Sample;
  member: Member;
  /** The level and, but for the exponential, ln(steepness). */
  point: number[];
  /** The log-likelihood of `sample` on the scale of y. */
  height: number;
  /** That of the times themselves, in full. */
  logLikelihood: number;
  /** The Cholesky factor of the observed information at `point`. */
  informationRoot: Matrix;
}

export function memberAt(family: Family, [level, logSteepness = 0]: readonly number[]): Member {
  return FAMILIES[family].member(level, Math.exp(logSteepness));
}

/** The maximum-likelihood estimate, or undefined if the search did not end at a strict maximum. */
export function findPeak(family: Family, sample: Sample): Peak | undefined {
  const unit = FAMILIES[family].searchUnit?.(spanOf(sample));
  const climb = (data: Sample, from: number[]) =>
    maximise((point) => logLikelihood(memberAt(family, point), data), from, { unit });
  const start = startingPoint(family, sample);
  const sketch = coarsen(sample, sample.spread);
  const rough = climb(sketch, start);
  const top = sketch === sample ? rough : climb(sample, rough.curvatureRoot ? rough.point : start);
  if (!top.curvatureRoot) return undefined;
  const member = memberAt(family, top.point);
  const coarse = member.steepness * sample.spread > 2 ? coarsen(sample, 1 / member.steepness) : sketch;
  return {
    family,
    sample: coarse,
    member,
    point: top.point,
    height: logLikelihood(member, coarse),
    logLikelihood: top.value + logJacobian(sample),
    informationRoot: top.curvatureRoot,
  };
}

/** The standard error of a smooth function of the parameters, by the delta method. */
export function standardError({ family, point, informationRoot }: Peak, quantity: (member: Member) => number): number {
  const { gradient } = differentiate((nearby) => quantity(memberAt(family, nearby)), point);
  return Math.hypot(...solveLower(informationRoot, gradient));
}

function spanOf(sample: Sample): number {
  const [least, most] = rangeOf(sample);
  return most - least;
}

/** A curve flat enough that no unit lies far out in its tails, where Newton's method would crawl. */
function startingPoint(family: Family, sample: Sample): number[] {
  const steepness = family === "exponential" ? 1 : 4 / spanOf(sample);
  const level = Math.log(sample.failed) - logExposure(sample, steepness);
  if (family === "exponential") return [level];
  return FAMILIES[family].start?.(level, Math.log(steepness), rangeOf(sample)) ?? [level, Math.log(steepness)];
}

/** ln Σ (time / reference)^power over the times that units are known to have worked. */
function logExposure({ failures, survivors, intervals }: Sample, power: number): number {
  const last = Math.max(...failures.at.subarray(-1), ...survivors.at.subarray(-1), intervals.at(-1)?.left ?? -Infinity);
  const term = (y: number) => Math.exp(power * (y - last));
  const inspected = intervals.reduce((sum, { left, weight }) => sum + weight * term(left), 0);
  return power * last + Math.log(sumOver(failures, term) + sumOver(survivors, term) + inspected);
}
