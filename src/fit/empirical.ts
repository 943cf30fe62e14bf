import { checkFraction, checkOptionNames } from "../core/checks.js";
import { withReport } from "../display/displayable.js";
import { formatNumber, formatPercent } from "../display/numbers.js";
import { type LifeDataInput, toLifeData } from "../formats/life-data/convert.js";
import { LIFE_DATA_OPTION_NAMES, type LifeDataOptions } from "../formats/life-data/options.js";
import { normalQuantile } from "../math/normal.js";
import { forEachRiskSet, kaplanMeier } from "./kaplan-meier.js";
import { rangeOf } from "./sample.js";
import { firstEntry, isRightCensoredAtMost, type Lives, tally, totalWeight } from "./tally.js";
import { turnbull } from "./turnbull.js";
import type { EmpiricalSurvival } from "./types.js";

/**
 * The survival curve with no family assumed: Kaplan and Meier's, or Turnbull's for inspection data.
 * Its pointwise intervals are normal on the scale ln(−ln R), so they stay between 0 and 1.
 *
 * @example
 * empiricalSurvival({ times: [54, 187, 216, 240, 500, 500], failed: [true, true, false, true, false, false] }).steps;
 */
export function empiricalSurvival(
  input: LifeDataInput,
  options: LifeDataOptions & { confidence?: number } = {},
): EmpiricalSurvival {
  checkOptionNames("empiricalSurvival", options, ["confidence", ...LIFE_DATA_OPTION_NAMES]);
  const { confidence = 0.95, ...reading } = options;
  checkFraction("confidence", confidence);
  const data = toLifeData(input, reading);
  const sorted = tally(data);
  const start = firstEntry(sorted);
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
    ...(start > 0 && { start }),
    end: rangeOf(sorted)[1],
    confidence,
  };
  return withReport(result, ({ method }) => ({
    title: `${method} survival curve, with ${formatPercent(confidence)} intervals`,
    tables: [{ rows: steps, columns: [...(isExact ? [] : ["since"]), "time", "value", "lower", "upper"], maxRows: 20 }],
    warnings: [
      ...(data.reading.warnings ?? []),
      ...(steps.at(-1)?.value === 0 && (sorted.entries.at.at(-1) ?? 0) >= steps[steps.length - 1].time
        ? ["Every unit at risk failed before others entered, so the curve falls to 0 and says nothing of those."]
        : []),
    ],
    notes: [
      ...(steps.length === 0 ? ["No unit failed, so the curve stays at 1."] : []),
      ...(start > 0
        ? [`No unit was watched before ${formatNumber(start)}, so the curve is that of the units that reached it.`]
        : []),
    ],
  }));
}

/**
 * The points of a probability plot, in order of time, with probabilities above 0 and below 1. They are Benard's median
 * ranks with Johnson's adjustment for survivors, one point for a tie; or the corners of Turnbull's curve.
 * With late entry, they are shares of the units that reached the first age at which any was watched.
 */
export function plottingPositions(data: Lives): { time: number; probability: number }[] {
  const sorted = tally(data);
  if (!isRightCensoredAtMost(sorted)) {
    return turnbull(sorted).flatMap(({ time, survival }) => (survival > 0 ? { time, probability: 1 - survival } : []));
  }
  const units = totalWeight(sorted.failures) + totalWeight(sorted.survivors);
  const positions: { time: number; probability: number }[] = [];
  let rank = 0;
  forEachRiskSet(sorted, { most: 20_000, grain: 1e-3 }, (time, failed, atRisk, isKept) => {
    const increment = (units + 1 - rank) / (atRisk + 1);
    if (isKept) positions.push({ time, probability: (rank + (increment * (failed + 1)) / 2 - 0.3) / (units + 0.4) });
    rank += increment * failed;
  });
  return positions;
}
