import type { Peak } from "./estimate.js";
import { logLikelihood } from "./likelihood.js";

/** Where the likelihood is this far below its peak, in logarithms, the rest of the integral is lost to rounding. */
const DEPTH = 36;
const MOST_HALVINGS = 12;
/** The error of the trapezoid rule squares with each halving, so the finer of two sums this close is far closer. */
const AGREEMENT = 1e-6;

/**
 * ln ∫ L / L(peak) d ln(scale), with the shape at its estimate. Added to the peak's log-likelihood, it is the score
 * ln S of Quesenberry and Kent's optimal invariant selection.
 */
export function logScaleWidth({ member, sample, height }: Peak): number {
  const outward = (first: number, stride: number): number => {
    let sum = 0;
    for (let shift = first; ; shift += stride) {
      const fall = height - logLikelihood(member, sample, shift);
      if (!(fall < DEPTH)) return sum;
      sum += Math.exp(-fall);
    }
  };
  let step = 1.5 / (member.steepness * Math.sqrt(sample.failed));
  let integral = step * (1 + outward(step, step) + outward(-step, -step));
  for (let halving = 0; halving < MOST_HALVINGS; halving++, step /= 2) {
    const coarser = integral;
    integral = (coarser + step * (outward(step / 2, step) + outward(-step / 2, -step))) / 2;
    if (Math.abs(integral / coarser - 1) < AGREEMENT + 1e-14 * Math.abs(height)) break;
  }
  return Math.log(integral);
}
