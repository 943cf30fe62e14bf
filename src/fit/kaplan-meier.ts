import { type Tally, totalWeight } from "./tally.js";

/** One fall of a survival curve, with the variance of ln(survival) after it. */
export interface Fall {
  since: number;
  time: number;
  survival: number;
  logVariance: number;
}

/** Visits each failure time in order. A survivor at that very time still counts as at risk. */
export function forEachRiskSet(
  { failures, survivors }: Tally,
  visit: (time: number, failed: number, atRisk: number) => void,
): void {
  let atRisk = totalWeight(failures) + totalWeight(survivors);
  let gone = 0;
  failures.at.forEach((time, i) => {
    while (gone < survivors.at.length && survivors.at[gone] < time) atRisk -= survivors.weights[gone++];
    visit(time, failures.weights[i], atRisk);
    atRisk -= failures.weights[i];
  });
}

/** The product-limit estimate with Greenwood's variance. */
export function kaplanMeier(data: Tally): Fall[] {
  const falls: Fall[] = [];
  let survival = 1;
  let logVariance = 0;
  forEachRiskSet(data, (time, failed, atRisk) => {
    survival *= (atRisk - failed) / atRisk;
    logVariance += failed / (atRisk * (atRisk - failed));
    falls.push({ since: time, time, survival, logVariance });
  });
  return falls;
}
