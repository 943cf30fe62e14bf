import { checkFraction, checkOptionNames } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { withReport } from "../display/displayable.js";
import { type LifeDataInput, toLifeData } from "../formats/life-data/convert.js";
import { LIFE_DATA_OPTION_NAMES, type LifeDataOptions } from "../formats/life-data/options.js";
import type { LifeData } from "../formats/life-data/types.js";
import { describeFit } from "./describe.js";
import { findPeak, type Peak } from "./estimate.js";
import { checkFittable, whyNoShape } from "./existence.js";
import { FAMILY_NAMES } from "./families.js";
import { isRepresentable, summarise } from "./family-fit.js";
import { bartlettFactor, chiSquaredTest } from "./ratio-test.js";
import { sampleOf } from "./sample.js";
import { isRightCensoredAtMost, type Tally, tally } from "./tally.js";
import type { FamilyFit, Fit, FitTest } from "./types.js";
import { warningsOf } from "./warnings.js";

/** Scores this close differ by rounding alone, as when three families all pass through two inspection results. */
const TIE = 1e-9;

export interface FitOptions extends LifeDataOptions {
  /** The level of every interval and test. Default 0.95. */
  confidence?: number;
}

/**
 * Fits the exponential, Weibull, gamma and lognormal distributions by maximum likelihood, and ranks them by optimal
 * invariant selection (by AIC, for inspection data). A family with no finite estimate is listed in `refused`.
 *
 * @example
 * fit([17.9, 28.9, 33.0, 41.5, 42.1, 45.6, 51.8, 68.6, 84.1, 105.1]).distribution;
 * fit([{ time: 450, status: "failed" }, { time: 1150, status: "failed" }, { time: 2000, status: "suspended", count: 20 }]);
 */
export function fit(input: LifeDataInput, options: FitOptions = {}): Fit {
  const { data, confidence } = takeData("fit", input, options);
  const sorted = tally(data);
  const { peaks, refused } = findPeaks(sorted);
  const fits = rank(peaks.map((peak) => summarise(peak, confidence)));
  const { distribution } = fits[0];
  const { failures, survivors, leftCensored, intervalCensored } = data.reading;
  const result: Fit = {
    selected: distribution.family,
    distribution,
    criterion: isRightCensoredAtMost(sorted) ? "OIS" : "AIC",
    fits,
    refused,
    exponentialTest: testExponential(peaks, confidence),
    units: { failures, survivors, leftCensored, intervalCensored },
    confidence,
    warnings: [],
    data,
  };
  result.warnings = warningsOf(result, sorted);
  return withReport(result, describeFit);
}

/** Checks the arguments that `fit` and `empiricalSurvival` share. */
export function takeData(
  caller: string,
  input: LifeDataInput,
  options: FitOptions,
): { data: LifeData; confidence: number } {
  checkOptionNames(caller, options, ["confidence", ...LIFE_DATA_OPTION_NAMES]);
  const { confidence = 0.95, ...reading } = options;
  return { confidence: checkFraction("confidence", confidence), data: toLifeData(input, reading) };
}

function findPeaks(data: Tally): { peaks: Peak[]; refused: Fit["refused"] } {
  checkFittable(data);
  const sample = sampleOf(data);
  const noShape = whyNoShape(data);
  const peaks: Peak[] = [];
  const refused: Fit["refused"] = [];
  for (const family of FAMILY_NAMES) {
    const obstacle = family === "exponential" ? undefined : noShape;
    const peak = obstacle ? undefined : findPeak(family, sample);
    if (peak && isRepresentable(peak)) peaks.push(peak);
    else if (peak) refused.push({ family, reason: "its estimate lies outside the range of numbers, 1e-308 to 1e308" });
    else refused.push({ family, reason: obstacle ?? "its likelihood is too flat for the maximum to be located" });
  }
  if (peaks.length === 0) throw new InputError(`no family can be fitted; for the exponential, ${refused[0].reason}`);
  return { peaks, refused };
}

function rank(fits: Omit<FamilyFit, "margin">[]): FamilyFit[] {
  const cost = ({ logS, aic }: (typeof fits)[number]) => (logS === null ? aic : -logS);
  const lag = (a: (typeof fits)[number], b: typeof a) => (Math.abs(cost(a) - cost(b)) < TIE ? 0 : cost(a) - cost(b));
  const ranked = fits.toSorted(lag);
  return ranked.map((each) => ({ ...each, margin: lag(each, ranked[0]) }));
}

function testExponential(peaks: Peak[], confidence: number): FitTest | null {
  const [simple, shaped] = ["exponential", "weibull"].map((name) => peaks.find(({ family }) => family === name));
  if (!simple || !shaped) return null;
  return chiSquaredTest(
    (2 * (shaped.logLikelihood - simple.logLikelihood)) / bartlettFactor(simple.sample.failed),
    1,
    confidence,
  );
}
