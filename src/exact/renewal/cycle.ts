import type { Work } from "../work.js";
import { Piecewise } from "./piecewise.js";
import type { RemainingLife } from "./remaining-life.js";

/** Each table is this accurate, as a share of its largest value. */
export const TOLERANCE = 1e-11;
/** The errors of all tables together, as so many times that of one. */
export const ERRORS_ADDED = 10;
export const MOST_RELATIVE_ERROR = 1e-6;

/** The steps that one value of a convolution takes. */
export const convolutionCost = (one: Piecewise, other: Piecewise): number => 3 * (one.size + other.size);

export function convolve(one: Piecewise, other: Piecewise, end: number, tolerance: number): Work<Piecewise> {
  return Piecewise.of((time) => one.convolvedAt(other, time), { end, tolerance, cost: convolutionCost(one, other) });
}

/** The distribution of a life and a repair together, to within an absolute tolerance. */
export function* cycleUntil(
  end: number,
  life: RemainingLife,
  repair: RemainingLife,
  tolerance: number,
): Work<Piecewise> {
  const tableOf = (duration: RemainingLife, tolerance: number, delay = 0) =>
    Piecewise.of((time) => duration.cdf(time - delay), { end, tolerance, cost: 3, landmarks: [delay] });
  if (repair.fixed !== undefined) return yield* tableOf(life, tolerance, repair.fixed);
  if (life.fixed !== undefined) return yield* tableOf(repair, tolerance, life.fixed);
  return yield* convolve(yield* tableOf(life, tolerance), yield* tableOf(repair, TOLERANCE), end, tolerance);
}
