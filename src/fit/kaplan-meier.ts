import { type Tally, totalWeight } from "./tally.js";

/** One fall of a survival curve, with the variance of ln(survival) after it. */
export interface Fall {
  since: number;
  time: number;
  survival: number;
  logVariance: number;
}

/** A curve with more distinct failure times than this keeps only some of its steps. */
const MOST_STEPS = 1_000_000;
/** The most that lies between two steps that are kept: as a share of the time, and of the steps to the nearer end. */
const GRAIN = 1e-4;

/** Visits each failure time in order. A survivor at that very time still counts as at risk, and a unit that enters then does not. */
export function forEachRiskSet(
  { failures, survivors, entries }: Tally,
  visit: (time: number, failed: number, atRisk: number, isKept: boolean) => void,
): void {
  let atRisk = totalWeight(failures) + totalWeight(survivors) - totalWeight(entries);
  let gone = 0;
  let entered = 0;
  const keeps = stepPicker(failures.at);
  failures.at.forEach((time, i) => {
    while (gone < survivors.at.length && survivors.at[gone] < time) atRisk -= survivors.weights[gone++];
    while (entered < entries.at.length && entries.at[entered] < time) atRisk += entries.weights[entered++];
    visit(time, failures.weights[i], atRisk, keeps(i));
    atRisk -= failures.weights[i];
  });
}

/** Says of each index in turn whether its step is kept. Both tails and every gap in time stay as they are. */
function stepPicker(times: Float64Array): (index: number) => boolean {
  if (times.length <= MOST_STEPS) return () => true;
  let first = 0;
  return (index) => {
    const toNearerEnd = Math.min(index, times.length - 1 - index);
    const isKept = index + 1 - first >= GRAIN * toNearerEnd || times[index + 1] > (1 + GRAIN) * times[first];
    if (isKept) first = index + 1;
    return isKept;
  };
}

/** The product-limit estimate with Greenwood's variance. */
export function kaplanMeier(data: Tally): Fall[] {
  const falls: Fall[] = [];
  let survival = 1;
  let logVariance = 0;
  forEachRiskSet(data, (time, failed, atRisk, isKept) => {
    if (survival === 0) return;
    survival *= (atRisk - failed) / atRisk;
    logVariance += failed / (atRisk * (atRisk - failed));
    if (isKept) falls.push({ since: time, time, survival, logVariance });
  });
  return falls;
}
