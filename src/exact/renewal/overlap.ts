import { LimitError } from "../../core/errors.js";
import { integrate } from "../../math/quadrature.js";
import type { RemainingLife } from "./remaining-life.js";

/** The steps that one integral takes, about. */
export const OVERLAP_COST = 200;

/** The chance that `first` is over at a time and that `second`, which began then, is not. It keeps its digits. */
export function chanceDuring(first: RemainingLife, second: RemainingLife, time: number): number {
  if (time <= 0) return 0;
  if (first.fixed !== undefined) return time < first.fixed ? 0 : second.survival(time - first.fixed);
  if (second.fixed !== undefined) return first.chanceWithin(time, second.fixed);
  const [ofFirst, ofSecond] = [first.landmarks, second.landmarks];
  // Each half is measured from its own end, where its detail is.
  const half = (height: (elapsed: number) => number, near: number[], far: number[]) =>
    integrate(height, 0, time / 2, { tolerance: 1e-11, breaks: [...near, ...far.map((mark) => time - mark)] });
  const late = half((since) => first.density(time - since) * second.survival(since), ofSecond, ofFirst);
  const mayBeEarly = first.cdf(time / 2) * second.survival(time / 2) > 1e-14 * late.value;
  const early = mayBeEarly
    ? half((end) => first.density(end) * second.survival(time - end), ofFirst, ofSecond)
    : undefined;
  const value = late.value + (early?.value ?? 0);
  if (late.error + (early?.error ?? 0) <= 1e-9 * value + 1e-290) return value;
  throw new LimitError("the chance of being under repair cannot be integrated accurately");
}
