// How the notebooks on the simulation papers read and print a 95% interval.
import type { Estimate, Interval } from "meantime";

const Z_95 = 1.96;

/** Half the interval's width, as a share of the value. */
export const halfWidth = ({ value, lower, upper }: Interval): number => (upper - lower) / 2 / value;

export const standardError = ({ lower, upper }: Interval): number => (upper - lower) / 2 / Z_95;

/** How many standard errors of their difference lie between two independent estimates. */
export const errorsApart = (a: Interval, b: Interval): number =>
  Math.abs(a.value - b.value) / Math.hypot(standardError(a), standardError(b));

/** The variance of one replication over the squared value: the replications that a given precision takes grow with it. */
export const relativeVariance = (estimate: Estimate): number =>
  (standardError(estimate) / estimate.value) ** 2 * estimate.diagnostics.replications;

/** The 68% interval: one standard error to each side. */
export const oneErrorBand = <Result extends Interval>(result: Result): Result => ({
  ...result,
  lower: Math.max(0, result.value - standardError(result)),
  upper: result.value + standardError(result),
});

/** The same interval, divided by a number. */
export const over = <Result extends Interval>(result: Result, divisor: number): Result => ({
  ...result,
  value: result.value / divisor,
  lower: result.lower / divisor,
  upper: result.upper / divisor,
});

export const scientific = (value: number, digits = 2): string => value.toExponential(digits - 1).replace("+", "");

export function rounded(value: number, digits = 2): string {
  const isPlain = value === 0 || (value >= 0.01 && value < 1e5);
  return isPlain ? String(Number(value.toPrecision(digits))) : scientific(value, digits);
}

export const percent = (share: number): string => `${rounded(100 * share)}%`;

/** The least and the greatest of some numbers, in words. */
export const span = (values: number[], format: (value: number) => string = rounded): string =>
  `${format(Math.min(...values))} to ${format(Math.max(...values))}`;

/** `3.32e-6 ±4.1%`, with a dagger if the run ended before it converged. */
export function brief(estimate: Estimate | undefined): string {
  if (!estimate) return "not run";
  if (estimate.value === 0) return "no failure seen";
  return `${rounded(estimate.value, 3)}\u00a0±${percent(halfWidth(estimate))}${estimate.converged ? "" : "†"}`;
}
