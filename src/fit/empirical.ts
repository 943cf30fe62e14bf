import { withReport } from "../display/displayable.js";
import { formatPercent } from "../display/numbers.js";
import { type LifeDataInput, toLifeData } from "../formats/life-data/convert.js";
import { normalQuantile } from "../math/normal.js";
import { type FitOptions, takeData } from "./fit.js";
import { forEachRiskSet, kaplanMeier } from "./kaplan-meier.js";
import { rangeOf } from "./sample.js";
import { isRightCensoredAtMost, tally, totalWeight } from "./tally.js";
import { turnbull } from "./turnbull.js";
import type { EmpiricalSurvival } from "./types.js";

/**
 * The survival curve with no family assumed: Kaplan and Meier's, or Turnbull's for inspection data.
 * Its pointwise intervals are normal on the scale ln(−ln R), so they stay between 0 and 1.
 *
 * @example
 * empiricalSurvival({ times: [54, 187, 216, 240, 500, 500], failed: [true, true, false, true, false, false] }).steps;
 */
export function empiricalSurvival(input: LifeDataInput, options: FitOptions = {}): EmpiricalSurvival {
  const { data, confidence } = takeData("empiricalSurvival", input, options);
  const sorted = tally(data);
  const isExact = isRightCensoredAtMost(sorted);
  const z = -normalQuantile((1 - confidence) / 2);
  let upper = 1;
  const steps = (isExact ? kaplanMeier(sorted) : turnbull(sorted)).map(({ since, time, survival, logVariance }) => {
    const stretch = Math.exp((z * Math.sqrt(logVariance)) / -Math.log(survival));
    // At 0 the variance says nothing, but the curve cannot lie above its earlier bound.
    if (survival > 0) upper = survival ** (1 / stretch);
    return { since, time, value: survival, lower: survival > 0 ? survival ** stretch : 0, upper };
  });
  const result: EmpiricalSurvival = {
    method: isExact ? "Kaplan-Meier" : "Turnbull",
    steps,
    end: rangeOf(sorted)[1],
    confidence,
  };
  return withReport(result, ({ method }) => ({
    title: `${method} survival curve, with ${formatPercent(confidence)} intervals`,
    tables: [{ rows: steps, columns: [...(isExact ? [] : ["since"]), "time", "value", "lower", "upper"], maxRows: 20 }],
    notes: steps.length === 0 ? ["No unit failed, so the curve stays at 1."] : [],
  }));
}

/**
 * The points of a probability plot, in order of time, with probabilities above 0 and below 1. They are Benard's median
 * ranks with Johnson's adjustment for survivors, one point for a tie; or the corners of Turnbull's curve.
 */
export function plottingPositions(input: LifeDataInput): { time: number; probability: number }[] {
  const sorted = tally(toLifeData(input));
  if (!isRightCensoredAtMost(sorted)) {
    return turnbull(sorted).flatMap(({ time, survival }) => (survival > 0 ? { time, probability: 1 - survival } : []));
  }
  const units = totalWeight(sorted.failures) + totalWeight(sorted.survivors);
  const positions: { time: number; probability: number }[] = [];
  let rank = 0;
  forEachRiskSet(sorted, (time, failed, atRisk, isKept) => {
    const increment = (units + 1 - rank) / (atRisk + 1);
    if (isKept) positions.push({ time, probability: (rank + (increment * (failed + 1)) / 2 - 0.3) / (units + 0.4) });
    rank += increment * failed;
  });
  return positions;
}
