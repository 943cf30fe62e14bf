import { LimitError } from "../../core/errors.js";
import { integrate } from "../../math/quadrature.js";
import type { RemainingLife } from "./remaining-life.js";

/** The steps that one integral takes, about. */
export const OVERLAP_COST = 600;

/** The chance that `first` is over at a time and that `second`, which began then, is not. It keeps its digits. */
export function chanceDuring(first: RemainingLife, second: RemainingLife, time: number): number {
  if (time <= 0) return 0;
  if (first.fixed === undefined && second.fixed !== undefined) return first.chanceWithin(time, second.fixed);
  return meanAfter(first, time, (since) => second.survival(since), second.landmarks);
}

/** The chance that `second`, which begins when `first` is over, ends within the `span` after a time. */
export function chanceOfEnding(first: RemainingLife, second: RemainingLife, time: number, span: number): number {
  if (span <= 0) return 0;
  return meanAfter(first, time + span, (since) => second.chanceWithin(since, span), [...second.landmarks, span]);
}

/** The mean of a chance that depends on how long ago a duration ended, and is 0 if it has not. */
function meanAfter(duration: RemainingLife, time: number, chance: (since: number) => number, marks: number[]): number {
  if (duration.fixed !== undefined) return time < duration.fixed ? 0 : chance(time - duration.fixed);
  // Each half is measured from its own end, where its detail is.
  const half = (height: (elapsed: number) => number, near: number[], far: number[]) =>
    integrate(height, 0, time / 2, { tolerance: 1e-11, breaks: [...near, ...far.map((mark) => time - mark)] });
  const early = half((end) => duration.density(end) * chance(time - end), duration.landmarks, marks);
  if (duration.survival(time / 2) <= 1e-14 * early.value && early.converged) return early.value;
  const late = half((since) => duration.density(time - since) * chance(since), marks, duration.landmarks);
  const value = early.value + late.value;
  if (early.error + late.error <= 1e-9 * value + 1e-290) return value;
  throw new LimitError("a life and a repair cannot be integrated together accurately");
}
