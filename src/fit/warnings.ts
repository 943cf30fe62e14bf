import { formatNumber, formatPercent } from "../display/numbers.js";
import type { Tally } from "./tally.js";
import type { Fit } from "./types.js";

const HEAVY_CENSORING = 0.8;
const FEW_FAILURES = 5;
/** Rounding matters when the failures fall on fewer distinct times than this, with several units on each. */
const FEW_DISTINCT_TIMES = 20;

/** Reasons to doubt a fit. */
export function warningsOf(fit: Fit, data: Tally): string[] {
  const { failures: failed, survivors, leftCensored, intervalCensored } = fit.units;
  const timed = failed - leftCensored - intervalCensored;
  const censored = survivors / (failed + survivors);
  const distinct = data.failures.at.length;
  const warnings = misfit(fit);
  if (censored >= HEAVY_CENSORING) {
    const bias = fit.criterion === "OIS" ? " OIS then favours the lognormal whatever the truth, and the" : " The";
    warnings.push(
      `${formatPercent(censored)} of the units have not failed.${bias} mean life is an extrapolation that rests on the family.`,
    );
  }
  if (failed < FEW_FAILURES) {
    warnings.push(`With ${failed} ${failed === 1 ? "failure" : "failures"}, the ranking and the intervals are rough.`);
  }
  if (distinct > 1 && distinct < FEW_DISTINCT_TIMES && timed >= 3 * distinct) {
    warnings.push(
      `The ${timed} failures fall on only ${distinct} distinct times. ` +
        "If these were rounded, or are times of inspection, give the intervals instead.",
    );
  }
  return warnings;
}

function misfit({ fits, selected }: Fit): string[] {
  const test = fits[0].goodnessOfFit;
  if (!test || test.adequate) return [];
  const passing = fits.filter((each) => each.goodnessOfFit?.adequate).map((each) => each.distribution.family);
  const evidence =
    `The ${selected} fails the check of fit (${describePValue(test.pValue)}): ` +
    `its share failed is off by up to about ${formatNumber(100 * test.largestGap, 2)} percentage points.`;
  if (passing.length > 0) return [`${evidence} It is passed by the ${passing.join(" and the ")}.`];
  return [`None of the families suits these data. ${evidence} See the probability plot, or use empiricalSurvival.`];
}

export function describePValue(pValue: number): string {
  return pValue < 1e-4 ? "p < 0.0001" : `p = ${formatNumber(pValue, 2)}`;
}
