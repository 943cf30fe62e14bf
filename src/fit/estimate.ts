import type { Member, Parameter } from "../distributions/fitting.js";
import { type Matrix, solveLower } from "../math/matrix.js";
import { differentiate, type Maximum, maximise } from "../math/maximise.js";
import { FITTINGS, type Form, formOf, type SimpleFamily } from "./families.js";
import { logJacobian, logLikelihood } from "./likelihood.js";
import { coarsen, rangeOf, type Sample } from "./sample.js";
import { sumOver } from "./tally.js";

/** A coordinate whose standard error is above this has run off along a ridge, and only rounding stopped it. */
const WIDEST_PEAK = 100;
/** The most by which a coarse sample's log-likelihood may miss the full one's. */
const FAITHFUL = 0.01;
/** From the coarse sample's peak, a step that gains less than this leaves only rounding. */
export const POLISHED = 1e-7;
/** With this many distinct intervals the likelihood is costly, and as good as quadratic. */
export const QUADRATIC_FROM = 5000;

/** The top of one family's likelihood, and the likelihood around it. */
export interface Peak extends Form {
  point: number[];
  member: Member;
  /** The lives that `member` describes. Coarsened, for exploring the likelihood near the peak. */
  sample: Sample;
  /** The log-likelihood, but for a constant. */
  heightAt(point: readonly number[]): number;
  height: number;
  /** That of the times themselves, in full. */
  logLikelihood: number;
  /** The Cholesky factor of the observed information at `point`. */
  informationRoot: Matrix;
  /** Whether the likelihood is too costly to explore, and as good as quadratic. */
  isQuadratic: boolean;
  /** Bartlett's factor, if it does not follow from the counts of failures and parameters. */
  bartlett?: number;
  /** Other high points, from which a confidence region may reach further. */
  rivals?: number[][];
  /** Whether the last coordinate is the angle of a bounded share. */
  isFolded?: boolean;
  /** Those of the laws of stress. */
  coefficients?: Record<string, Parameter>;
}

/** A smooth function of the parameters. */
export type Quantity = Parameter["coordinate"];

/** The maximum-likelihood estimate, or undefined if the search did not end at a strict maximum. */
export function findPeak(family: SimpleFamily, sample: Sample, shape?: number): Peak | undefined {
  const form = formOf(family, shape);
  const unit = FITTINGS[family].searchUnit?.(spanOf(sample));
  const climb = (data: Sample, from: number[], enough = 0) =>
    maximise((point) => logLikelihood(form.memberAt(point), data), from, { unit, enough });
  const start = startingPoint(family, sample, shape);
  const sketch = coarsen(sample, sample.spread);
  const rough = climb(sketch, start);
  const top =
    sketch === sample
      ? rough
      : climb(sample, rough.curvatureRoot ? rough.point : start, rough.curvatureRoot ? POLISHED : 0);
  // Without late entry, it is known beforehand that there is a maximum.
  if (sample.entries.at.length > 0 ? !isLocated(top) : !top.curvatureRoot) return undefined;
  const { steepness } = form.memberAt(top.point);
  const coarse = steepness * sample.spread > 2 ? coarsen(sample, 1 / steepness) : sketch;
  return peakOf(form, top as Required<Maximum>, sample, coarse);
}

/** The peak at the `top` of a sample's likelihood. */
export function peakOf(form: Form, top: Required<Maximum>, full: Sample, coarse: Sample): Peak {
  const member = form.memberAt(top.point);
  // Late entry makes the likelihood a difference, which magnifies the error of coarsening.
  const isFaithful = full.entries.at.length === 0 || Math.abs(logLikelihood(member, coarse) - top.value) < FAITHFUL;
  const sample = isFaithful ? coarse : full;
  const heightAt = (point: readonly number[]) => logLikelihood(form.memberAt(point), sample);
  return {
    ...form,
    point: top.point,
    member,
    sample,
    heightAt,
    height: heightAt(top.point),
    logLikelihood: top.value + logJacobian(full),
    informationRoot: top.curvatureRoot,
    isQuadratic: sample.intervals.length >= QUADRATIC_FROM,
  };
}

/** Whether a search ended on a peak, and not on a ridge that rises for ever. */
export function isLocated(top: Maximum): top is Required<Maximum> {
  const { point, curvatureRoot } = top;
  const errorOf = (root: Matrix, axis: number) =>
    Math.hypot(
      ...solveLower(
        root,
        point.map((_, i) => Number(i === axis)),
      ),
    );
  return curvatureRoot !== undefined && point.every((_, axis) => errorOf(curvatureRoot, axis) < WIDEST_PEAK);
}

/** How a quantity moves with each standard score of the estimate. Its standard error is the length of this. */
export function sensitivityOf({ memberAt, point, informationRoot }: Peak, quantity: Quantity): number[] {
  const { gradient } = differentiate((nearby) => quantity(memberAt(nearby), nearby), point);
  return solveLower(informationRoot, gradient);
}

function spanOf(sample: Sample): number {
  const [least, most] = rangeOf(sample);
  return most - least;
}

/** A curve flat enough that no unit lies far out in its tails, where Newton's method would crawl. */
export function startingPoint(family: SimpleFamily, sample: Sample, shape?: number): number[] {
  const known = family === "exponential" ? 1 : shape;
  const steepness = known ?? 4 / spanOf(sample);
  const level = Math.log(sample.failed) - logExposure(sample, steepness);
  if (known) return [level];
  return FITTINGS[family].start?.(level, Math.log(steepness), rangeOf(sample)) ?? [level, Math.log(steepness)];
}

/** ln Σ (time / reference)^power over the times that units are known to have worked while they were watched. */
export function logExposure({ failures, survivors, intervals, entries }: Sample, power: number): number {
  const last = Math.max(...failures.at.subarray(-1), ...survivors.at.subarray(-1), intervals.at(-1)?.left ?? -Infinity);
  const term = (y: number) => Math.exp(power * (y - last));
  const inspected = intervals.reduce((sum, { left, weight }) => sum + weight * term(left), 0);
  const sum = sumOver(failures, term) + sumOver(survivors, term) + inspected;
  return power * last + Math.log(Math.max(sum - sumOver(entries, term), 1e-12 * sum));
}
