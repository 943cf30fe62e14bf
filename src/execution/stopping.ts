import { formatNumber } from "../display/numbers.js";
import { isBinomial, type Plan } from "../simulation/planning/plan.js";
import { type Assessment, LEAST_SCORE } from "../simulation/scoring/interval.js";
import type { Tally } from "../simulation/scoring/tally.js";

const FEWEST_CONTRIBUTIONS = 100;

const LEAST_EFFECTIVE_SAMPLE_SIZE = 80;
const LARGEST_SHARE = 0.05;
const LARGEST_VARIANCE_OF_VARIANCE = 0.1;

/** Weighted paths can agree with each other for a while before a rare kind shows up. The finer the question, the more that matters. */
function fewestWeightedHits(precision: number): number {
  return Math.min(2000, Math.max(1000, 100 / precision));
}

/** Why an interval is not yet to be trusted, however narrow it is. Empty when it is. */
export function doubtsAbout(plan: Plan, tally: Tally, assessment: Assessment, precisionAsked: number): string[] {
  const { contributions, effectiveSampleSize, largestShare, varianceOfVariance, precision } = assessment;
  if (contributions < FEWEST_CONTRIBUTIONS) return [`only ${contributions} replications saw a failure`];
  const isCrude = plan.sampler.name === "crude";
  if (isBinomial(plan)) return [];
  if (effectiveSampleSize === 0) return [`no path scored more than ${LEAST_SCORE}, which is too little to measure`];
  const doubts: string[] = [];
  if (assessment.outageShare > precision)
    doubts.push("the outages seen are so short that a rare long one would change the estimate");
  if (!isCrude && tally.hits < fewestWeightedHits(precisionAsked))
    doubts.push(`only ${tally.hits} weighted paths saw a failure`);
  if (!(effectiveSampleSize >= LEAST_EFFECTIVE_SAMPLE_SIZE)) {
    doubts.push(`the effective sample size is only ${formatNumber(effectiveSampleSize, 2)}`);
  }
  if (largestShare > LARGEST_SHARE) doubts.push(`one replication makes up ${percent(largestShare)} of the estimate`);
  // When the scores are nearly all equal, the interval is wide enough without a good estimate of their variance.
  if (varianceOfVariance > LARGEST_VARIANCE_OF_VARIANCE && precision > 10 / tally.replications) {
    doubts.push("a few replications dominate the variance");
  }
  return doubts;
}

/** Roughly the share of the work towards this precision that is done. With no failure seen it is an upper bound. */
export function shareDone(plan: Plan, tally: Tally, assessment: Assessment, precision: number): number {
  const { contributions, relativeVariance } = assessment;
  const byWidth = (precision / 1.96) ** 2 / (contributions < 10 ? 1 / (contributions + 3) : relativeVariance);
  const byHits = plan.sampler.name === "crude" ? 1 : (tally.hits + 3) / fewestWeightedHits(precision);
  return Math.min(
    1,
    contributions < 10 ? 1 : precision / assessment.outageShare,
    byWidth,
    byHits,
    (contributions + 3) / FEWEST_CONTRIBUTIONS,
  );
}

export function percent(share: number): string {
  return `${formatNumber(Number((100 * share).toPrecision(2)))}%`;
}
