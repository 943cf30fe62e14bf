import { quote } from "../core/checks.js";
import { formatNumber, formatPercent } from "../display/numbers.js";
import { normalSurvival } from "../math/normal.js";
import { firstSeenFailed, type Tally } from "./tally.js";
import type { Fit } from "./types.js";

const HEAVY_CENSORING = 0.8;
const NOTABLE_SHARE = 1e-3;
const FEW_FAILURES = 5;
/** Rounding matters when the failures fall on fewer distinct times than this, with several units on each. */
const FEW_DISTINCT_TIMES = 20;

/** Reasons to doubt a fit. */
export function warningsOf(fit: Fit, data: Tally): string[] {
  const { failures: failed, survivors, leftCensored, intervalCensored } = fit.units;
  const timed = failed - leftCensored - intervalCensored;
  const censored = survivors / (failed + survivors);
  const distinct = data.failures.at.length;
  if (failed === 0) {
    const level = formatPercent(fit.confidence);
    return [
      `No unit failed, so the scale is no estimate but its one-sided ${level} lower bound, and so is every life that follows from it.`,
    ];
  }
  const warnings = [...misfit(fit), ...familyDoubts(fit, data), ...stressDoubts(fit)];
  if (censored >= HEAVY_CENSORING) {
    const bias =
      fit.criterion === "OIS" && fit.fits.length > 1
        ? " OIS then favours the lognormal whatever the truth, and the"
        : " The";
    warnings.push(
      `${formatPercent(censored)} of the units have not failed.${bias} mean life is an extrapolation that rests on the family.`,
    );
  }
  if (failed < FEW_FAILURES) {
    warnings.push(
      `With ${failed} ${failed === 1 ? "failure" : "failures"}, the ${fit.fits.length + fit.refused.length > 1 ? "ranking and the " : ""}intervals are rough.`,
    );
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
  const passing = fits.filter((each) => each.goodnessOfFit?.adequate).map((each) => each.family);
  const evidence =
    `The ${selected} fails the check of fit (${describePValue(test.pValue)}): ` +
    `its share failed is off by up to about ${formatNumber(100 * test.largestGap, 2)} percentage points.`;
  if (passing.length > 0) return [`${evidence} It is passed by the ${passing.join(" and the ")}.`];
  return [
    `${fits.length > 1 ? "None of the families suits these data. " : ""}${evidence} See the probability plot, or use empiricalSurvival.`,
  ];
}

function familyDoubts({ distribution, fits: [{ intervals, meanLife }] }: Fit, data: Tally): string[] {
  const negative = distribution.family === "normal" ? normalSurvival(distribution.mean / distribution.sd) : 0;
  if (negative > NOTABLE_SHARE) {
    return [
      `The fitted normal gives ${formatPercent(negative)} of the units a negative life. In a model it is truncated at 0, and so differs from this fit.`,
    ];
  }
  if (intervals.threshold?.upper >= firstSeenFailed(data)) {
    return [
      "The data allow a threshold at the first failure, where the likelihood has no maximum, so the intervals are rough.",
    ];
  }
  return meanLife.value === Infinity ? ["The fitted tail is so long that the mean life is infinite."] : [];
}

function stressDoubts({ stressTests, stress = {}, data }: Fit): string[] {
  const { commonShape, laws } = stressTests ?? {};
  const unused = Object.keys(data.stresses ?? {}).filter((column) => !Object.hasOwn(stress, column));
  return [
    ...unused.map((column) => `The levels of ${quote(column)} were pooled; give its law with stress (--stress).`),
    ...(commonShape?.adequate === false
      ? [
          `The levels of stress do not share one shape (${describePValue(commonShape.pValue)}), so they may fail in different ways, and the life in use is in doubt.`,
        ]
      : []),
    ...(laws?.adequate === false
      ? [
          `The levels' scales do not follow the law of stress (${describePValue(laws.pValue)}), so the life in use is in doubt.`,
        ]
      : []),
  ];
}

export function modeWarnings({ modes = [], units }: Fit): string[] {
  const isInspected = modes.length > 1 && units.leftCensored + units.intervalCensored > 0;
  return [
    ...(isInspected
      ? ["A unit that failed within an interval counts, for the other modes, as surviving to its middle."]
      : []),
    ...modes.flatMap(({ name, warnings }) => warnings.map((warning) => `In the mode ${quote(name)}: ${warning}`)),
  ];
}

export function describePValue(pValue: number): string {
  return pValue < 1e-4 ? "p < 0.0001" : `p = ${formatNumber(pValue, 2)}`;
}
