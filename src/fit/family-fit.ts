import { type Parameter, timeAt } from "../distributions/fitting.js";
import type { Distribution } from "../distributions/types.js";
import type { Interval } from "../math/interval.js";
import { dot } from "../math/matrix.js";
import { type Peak, sensitivityOf } from "./estimate.js";
import { goodnessOfFit } from "./goodness.js";
import { logScaleWidth } from "./ois.js";
import type { Settings } from "./options.js";
import { ConfidenceRegion } from "./region.js";
import type { FamilyFit, Fit } from "./types.js";

const SMALLEST_NORMAL = 2 ** -1022;
/** Scores this close differ by rounding alone, as when three families all pass through two inspection results. */
const TIE = 1e-9;

function mapValues<From, To>(
  record: Record<string, From>,
  convert: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value, name)]));
}

export function valuesAt(peak: Peak, point = peak.point, parameters = peak.parameters): Record<string, number> {
  const member = peak.memberAt(point);
  return mapValues(parameters, ({ value, coordinate }) => value(coordinate(member, point), peak.sample.reference));
}

export function distributionAt(peak: Peak, point = peak.point): Distribution {
  return peak.distributionOf(valuesAt(peak, point));
}

/** By the delta method. */
export function errorsOf(peak: Peak, scaleError = 0): Pick<FamilyFit, "standardErrors" | "covariance"> {
  const values = valuesAt(peak);
  const moves = mapValues(peak.parameters, ({ slope, coordinate, isLogTime }, name) => ({
    slope: slope(values[name]),
    scores: [...sensitivityOf(peak, coordinate), isLogTime ? scaleError : 0],
  }));
  const all = Object.values(moves);
  return {
    standardErrors: mapValues(moves, ({ slope, scores }) => slope * Math.hypot(...scores)),
    covariance: all.map((row) => all.map((column) => row.slope * column.slope * dot(row.scores, column.scores))),
  };
}

/** Why a parameter or its standard error cannot be written as an ordinary number, if it cannot. */
export function whyUnrepresentable(peak: Peak): string | undefined {
  const [values, errors] = [valuesAt(peak), errorsOf(peak).standardErrors];
  if (peak.family === "normal" && values.mean === 0) return "its mean is not above 0";
  const isOrdinary = ([name, { slope }]: [string, Parameter]) =>
    Number.isFinite(values[name] + (peak.sample.failed > 0 ? errors[name] : 0)) &&
    slope(values[name]) >= SMALLEST_NORMAL;
  return Object.entries(peak.parameters).every(isOrdinary)
    ? undefined
    : "its estimate lies outside the range of numbers, 1e-308 to 1e308";
}

export function intervalsOf(region: ConfidenceRegion, parameters = region.peak.parameters): Record<string, Interval> {
  return mapValues(parameters, ({ coordinate, value, isLogTime }) =>
    region.interval(
      coordinate,
      (x) => value(x, region.peak.sample.reference),
      (shift) => (isLogTime ? shift : 0),
    ),
  );
}

/** All that is reported of one family, but for how it compares with the others. */
export function summarise(
  peak: Peak,
  { confidence, scaleError }: Settings,
  criterion: Fit["criterion"],
): Omit<FamilyFit, "margin"> {
  const { family, sample, point, logLikelihood, coefficients } = peak;
  const region = new ConfidenceRegion(peak, confidence, scaleError);
  return {
    family,
    distribution: distributionAt(peak) as FamilyFit["distribution"],
    ...errorsOf(peak, scaleError),
    intervals: intervalsOf(region),
    meanLife: region.interval(
      (member) => member.logMean,
      (y) => timeAt(y, sample.reference),
    ),
    ...(coefficients && {
      coefficients: valuesAt(peak, point, coefficients),
      coefficientIntervals: intervalsOf(region, coefficients),
    }),
    logLikelihood,
    logS: criterion === "OIS" ? logLikelihood + logScaleWidth(peak) : null,
    aic: 2 * point.length - 2 * logLikelihood,
    bic: Math.log(sample.failed + sample.survived) * point.length - 2 * logLikelihood,
    goodnessOfFit: goodnessOfFit(peak, confidence),
  };
}

/** Best first, by OIS if they have its score and otherwise by AIC, each with its lag behind the best. */
export function rank<Each extends { logS?: number | null; aic: number }>(fits: Each[]): (Each & { margin: number })[] {
  const cost = ({ logS, aic }: Each) => (typeof logS === "number" ? -logS : aic);
  const lag = (a: Each, b: Each) => (Math.abs(cost(a) - cost(b)) < TIE ? 0 : cost(a) - cost(b));
  const ranked = fits.toSorted(lag);
  return ranked.map((each) => ({ ...each, margin: lag(each, ranked[0]) }));
}
