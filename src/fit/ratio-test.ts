import { IncompleteGamma } from "../math/incomplete-gamma.js";
import type { FitTest } from "./types.js";

/**
 * How much a likelihood-ratio statistic outgrows its chi-squared limit when a shape is estimated from few failures.
 * This is Bartlett's correction, with constants that give Student's interval for a lognormal's mean or regression.
 */
export function bartlettFactor(failed: number, parameters = 2): number {
  return 1 + (parameters - 0.5) / Math.max(1, failed - parameters + 1);
}

/** Judges a statistic that is chi-squared if the family is right. */
export function chiSquaredTest(statistic: number, degreesOfFreedom: number, confidence: number): FitTest {
  const size = Math.max(0, statistic);
  const pValue = Math.exp(new IncompleteGamma(degreesOfFreedom / 2).logUpper(size / 2));
  return { statistic: size, degreesOfFreedom, pValue, adequate: pValue >= 1 - confidence };
}
