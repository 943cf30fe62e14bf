import { type Tally, totalWeight } from "./tally.js";

/** One fall of a survival curve, with the variance of ln(survival) after it. */
export interface Fall {
  since: number;
  time: number;
  survival: number;
  logVariance: number;
}

/** Which steps of a long curve are kept. */
export interface Thinning {
  /** A curve with no more distinct failure times than this keeps them all. */
  most: number;
  /** The most that lies between two steps that are kept: as a share of the time, and of the steps to the nearer end. */
  grain: number;
}

/** Visits each failure time in order. A survivor at that very time still counts as at risk, and a unit that enters then does not. */
export function forEachRiskSet(
  { failures, survivors, entries }: Tally,
  thinning: Thinning,
  visit: (time: number, failed: number, atRisk: number, isKept: boolean) => void,
): void {
  let atRisk = totalWeight(failures) + totalWeight(survivors) - totalWeight(entries);
  let gone = 0;
  let entered = 0;
  const keeps = stepPicker(failures.at, thinning);
  failures.at.forEach((time, i) => {
    while (gone < survivors.at.length && survivors.at[gone] < time) atRisk -= survivors.weights[gone++];
    while (entered < entries.at.length && entries.at[entered] < time) atRisk += entries.weights[entered++];
    visit(time, failures.weights[i], atRisk, keeps(i));
    atRisk -= failures.weights[i];
  });
}

/** Says of each index in turn whether its step is kept. Both tails and every gap in time stay as they are. */
function stepPicker(times: Float64Array, { most, grain }: Thinning): (index: number) => boolean {
  if (times.length <= most) return () => true;
  let first = 0;
  return (index) => {
    const toNearerEnd = Math.min(index, times.length - 1 - index);
    const isKept = index + 1 - first >= grain * toNearerEnd || times[index + 1] > (1 + grain) * times[first];
    if (isKept) first = index + 1;
    return isKept;
  };
}

/** The product-limit estimate with Greenwood's variance. */
export function kaplanMeier(data: Tally): Fall[] {
  const falls: Fall[] = [];
  let survival = 1;
  let logVariance = 0;
  forEachRiskSet(data, { most: 1_000_000, grain: 1e-4 }, (time, failed, atRisk, isKept) => {
    if (survival === 0) return;
    survival *= (atRisk - failed) / atRisk;
    logVariance += failed / (atRisk * (atRisk - failed));
    if (isKept) falls.push({ since: time, time, survival, logVariance });
  });
  return falls;
}
