import { InputError } from "../core/errors.js";
import { formatNumber } from "../display/numbers.js";
import { logRatio } from "../math/logarithms.js";
import {
  firstSeenFailed,
  isRightCensoredAtMost,
  lastSeenWorking,
  type Points,
  sumOver,
  type Tally,
  totalWeight,
} from "./tally.js";

/** Refuses data for which not even the exponential has a finite estimate. */
export function checkFittable(data: Tally): void {
  if (data.failures.at.length === 0 && isRightCensoredAtMost(data)) {
    const bound = (sumOver(data.survivors, (time) => time) - sumOver(data.entries, (time) => time)) / -Math.log(0.05);
    throw new InputError(
      "no unit failed, so no distribution can be fitted; " +
        `if the hazard is constant, the mean life is above ${formatNumber(bound)} with 95% confidence. ` +
        "For a bound with a known Weibull shape, set shape (--shape)",
    );
  }
  if (lastSeenWorking(data) === 0) {
    throw new InputError("every unit had already failed when first inspected, so no distribution can be fitted");
  }
}

/**
 * Why a family with a shape has no finite estimate, or undefined if it has one. The likelihood can only escape toward
 * the family's two limits: all failures at one time, or an infinite spread.
 */
export function whyNoShape(data: Tally): string | undefined {
  const { failures, survivors, leftCensored, intervals } = data;
  const first = firstSeenFailed(data);
  if (lastSeenWorking(data) <= first) {
    const time = formatNumber(first);
    const cause =
      failures.at.length > 0 && isRightCensoredAtMost(data)
        ? `every failure is at ${time} and no unit outlived it`
        : `every unit could have failed at the same time, about ${time}`;
    return `${cause}, so the data set no lower limit to the spread`;
  }
  if (failures.at.length > 0 || intervals.length > 0) return undefined;
  const meanLog = (points: Points) => sumOver(points, (time) => logRatio(time, first)) / totalWeight(points);
  const lead = meanLog(leftCensored) - meanLog(survivors);
  if (lead > Number.EPSILON + 1e-12 * meanLog(leftCensored)) return undefined;
  return "the units found failed were no older than those found working, so the data set no upper limit to the spread";
}
