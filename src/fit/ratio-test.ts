import { IncompleteGamma } from "../math/incomplete-gamma.js";
import type { FitTest } from "./types.js";

/**
 * How much a likelihood-ratio statistic outgrows its chi-squared limit when a shape is estimated from few failures.
 * This is Bartlett's correction, with a constant that gives Student's interval for the mean of a complete lognormal.
 */
export function bartlettFactor(failed: number): number {
  return 1 + 1.5 / Math.max(1, failed - 1);
}

/** Judges a statistic that is chi-squared if the family is right. */
export function chiSquaredTest(statistic: number, degreesOfFreedom: number, confidence: number): FitTest {
  const size = Math.max(0, statistic);
  const pValue = Math.exp(new IncompleteGamma(degreesOfFreedom / 2).logUpper(size / 2));
  return { statistic: size, degreesOfFreedom, pValue, adequate: pValue >= 1 - confidence };
}
