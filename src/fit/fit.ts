import { quote } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { withReport } from "../display/displayable.js";
import { type LifeDataInput, toLifeData } from "../formats/life-data/convert.js";
import type { LifeData } from "../formats/life-data/types.js";
import { describeFit } from "./describe.js";
import type { Peak } from "./estimate.js";
import { isScaleFamily } from "./families.js";
import { rank, summarise } from "./family-fit.js";
import { modeNames, onlyMode, seriesOf } from "./modes.js";
import { checkFitOptions, type FitOptions, type Settings, takeDoubts } from "./options.js";
import { bartlettFactor, chiSquaredTest } from "./ratio-test.js";
import { Search } from "./search.js";
import { testStresses } from "./stress/checks.js";
import { isRightCensoredAtMost } from "./tally.js";
import type { DefaultFamily, Family, Fit, FitTest, ModeFit } from "./types.js";
import { modeWarnings, warningsOf } from "./warnings.js";

/**
 * Fits distributions to lifetimes by maximum likelihood, and ranks them by optimal invariant selection, or by AIC where
 * that does not apply. The data may have any censoring, late entry, failure modes and stresses. A family with no finite
 * estimate is listed in `refused`.
 *
 * @example
 * fit([17.9, 28.9, 33.0, 41.5, 42.1, 45.6, 51.8, 68.6, 84.1, 105.1], { family: "weibull" }).distribution.shape;
 * fit([{ time: 450, status: "failed" }, { time: 1150, status: "failed" }, { time: 2000, status: "suspended", count: 20 }]);
 */
export function fit<Name extends Family = DefaultFamily>(
  input: LifeDataInput,
  options: FitOptions<Name> = {},
): Fit<Name> {
  const { families, settings, reading } = checkFitOptions(options);
  const { lives, scaleError, warnings } = takeDoubts(input);
  if (scaleError > 0) settings.scaleError = scaleError;
  const data = toLifeData(lives, reading);
  const result = fitFamilies(data, families, settings);
  result.warnings.unshift(...warnings, ...(data.reading.warnings ?? []));
  if (data.modes && data.reading.failures > 0) {
    result.modes = modeNames(data).map((name) => fitMode(data, name, families, settings));
    result.series = seriesOf(result.modes);
    result.warnings.push(...modeWarnings(result));
  }
  return withReport(result, describeFit) as Fit<Name>;
}

function fitFamilies(data: LifeData, families: Family[], settings: Settings): Fit {
  const { confidence, shape } = settings;
  const search = new Search(data, settings);
  const { sorted, accelerated } = search;
  const peaks: Peak[] = [];
  const refused: Fit["refused"] = [];
  for (const family of families) {
    const peak = search.peakOf(family);
    if (typeof peak === "string") refused.push({ family, reason: peak });
    else peaks.push(peak);
  }
  if (peaks.length === 0) {
    const [{ family, reason }] = refused;
    throw new InputError(
      refused.length > 1
        ? `no family can be fitted; for the ${family}, ${reason}`
        : `the ${family} cannot be fitted: ${reason}`,
    );
  }
  const isPlain = isRightCensoredAtMost(sorted) && sorted.entries.at.length === 0 && !accelerated;
  const criterion = isPlain && !shape && peaks.every(({ family }) => isScaleFamily(family)) ? "OIS" : "AIC";
  const fits = rank(peaks.map((peak) => summarise(peak, settings, criterion)));
  const best = peaks.find(({ family }) => family === fits[0].family) as Peak;
  const { failures, survivors, leftCensored, intervalCensored } = data.reading;
  const result: Fit = {
    selected: best.family,
    distribution: fits[0].distribution,
    criterion,
    fits,
    refused,
    exponentialTest: shape ? null : testExponential(peaks, confidence),
    units: { failures, survivors, leftCensored, intervalCensored },
    ...settings,
    ...(accelerated && { stressTests: testStresses(accelerated, best, confidence) }),
    warnings: [],
    data,
  };
  result.warnings = warningsOf(result, sorted);
  return result;
}

/** A mode that is too rare for the families still has a rate, and leaving it out would flatter the series system. */
function fitMode(data: LifeData, name: string, families: Family[], settings: Settings): ModeFit {
  const own = onlyMode(data, name);
  const attempt = (names: Family[]): Fit | InputError => {
    try {
      return fitFamilies(own, names, settings);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const asked = attempt(families);
  const fitted = asked instanceof InputError ? attempt(["exponential"]) : asked;
  if (fitted instanceof InputError) throw new InputError(`in the mode ${quote(name)}, ${fitted.message}`);
  if (asked instanceof InputError) fitted.warnings.unshift(`An exponential stands in, since ${asked.message}.`);
  const { data: _, ...summary } = fitted;
  return { name, logLikelihood: fitted.fits[0].logLikelihood, ...summary };
}

function testExponential(peaks: Peak[], confidence: number): FitTest | null {
  const [simple, shaped] = ["exponential", "weibull"].map((name) => peaks.find(({ family }) => family === name));
  if (!simple || !shaped) return null;
  const factor = bartlettFactor(simple.sample.failed, shaped.point.length);
  return chiSquaredTest((2 * (shaped.logLikelihood - simple.logLikelihood)) / factor, 1, confidence);
}
