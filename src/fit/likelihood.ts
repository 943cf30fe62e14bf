import type { LogLaw } from "../distributions/fitting.js";
import { logComplement } from "../math/logarithms.js";
import type { Sample } from "./sample.js";
import { sumOver, totalWeight } from "./tally.js";

/** An interval that holds less than this share of its tail is integrated, since a difference would lose digits. */
const NARROW = 1e-3;

/** The log-likelihood on the scale of y, for the law moved later by `shift`. It is given survival to each entry. */
export function logLikelihood(law: LogLaw, sample: Sample, shift = 0): number {
  let sum =
    sumOver(sample.failures, (y) => law.logDensity(y - shift)) +
    sumOver(sample.survivors, (y) => law.logSurvival(y - shift)) +
    sumOver(sample.leftCensored, (y) => law.logCdf(y - shift)) -
    sumOver(sample.entries, (y) => law.logSurvival(y - shift));
  for (const { left, right, width, weight } of sample.intervals) {
    sum += weight * logProbability(law, left - shift, right - shift, width);
  }
  return sum < Infinity ? sum : -Infinity;
}

/** What a log-likelihood on the scale of y lacks of one for the times themselves. */
export function logJacobian({ failures, reference }: Sample): number {
  return -sumOver(failures, (y) => y) - totalWeight(failures) * Math.log(reference);
}

export function logProbability(law: LogLaw, left: number, right: number, width: number): number {
  const logSurvival = law.logSurvival(left);
  const isLate = logSurvival < -Math.LN2;
  const logTail = isLate ? logSurvival : law.logCdf(right);
  const logRest = (isLate ? law.logSurvival(right) : law.logCdf(left)) - logTail;
  if (!(logRest > -NARROW)) return logTail + logComplement(logRest);
  // The two-point Gauss rule.
  const middle = left + width / 2;
  const offset = width / Math.sqrt(12);
  const first = law.logDensity(middle - offset);
  return first + Math.log((width * (1 + Math.exp(law.logDensity(middle + offset) - first))) / 2);
}
