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

function convolve(one: Piecewise, other: Piecewise, end: number, tolerance: number): Work<Piecewise> {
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

/**
 * The expected number of cycles that are over, from the distributions of the first and of each later one. It is accurate
 * beside its own size or `scale`. Each round doubles the cycles counted: N₂ₙ = Nₙ + Nₙ ∗ Cⁿ, for Cⁿ of n cycles.
 */
export function* countRenewals(first: Piecewise, each: Piecewise, end: number, scale: number): Work<Piecewise> {
  let renewals = first;
  for (let cycles = each; cycles.last > TOLERANCE; cycles = yield* convolve(cycles, cycles, end, TOLERANCE)) {
    const [counted, later] = [renewals, cycles];
    renewals = yield* Piecewise.of((time) => counted.at(time) + counted.convolvedAt(later, time), {
      end,
      tolerance: 2 * TOLERANCE * Math.max(scale, counted.last),
      cost: convolutionCost(counted, later),
    });
    if (later.last ** 2 <= TOLERANCE) break;
  }
  return renewals;
}
