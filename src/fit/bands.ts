import { checkChoice, refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { logCumulativeHazard, type Member, timeAt } from "../distributions/fitting.js";
import type { Interval } from "../math/interval.js";
import { logRatio } from "../math/logarithms.js";
import { solveIncreasing } from "../math/roots.js";
import { dataOf } from "./data.js";
import { FAMILY_NAMES } from "./families.js";
import { ConfidenceRegion } from "./region.js";
import { Search } from "./search.js";
import type { Family, Fit } from "./types.js";

/** A fitted family's functions with pointwise likelihood-ratio intervals. Times are positive. */
export interface ConfidenceBands {
  survival(time: number): Interval;
  cdf(time: number): Interval;
  hazard(time: number): Interval;
  /** The probability is above 0 and below 1. */
  quantile(probability: number): Interval;
}

/** A fit is plain data, so what is costly to rebuild from it is kept here. */
const regions = new WeakMap<Fit, Partial<Record<Family, ConfidenceRegion>>>();

/** The bands of one of a fit's families, by default the selected one, at the fit's confidence. */
export function confidenceBands(fitted: Fit, family?: Family): ConfidenceBands {
  return bandsOf(regionOf(fitted, family));
}

export function bandsOf(region: ConfidenceRegion): ConfidenceBands {
  const { reference } = region.peak.sample;
  const fromCumulativeHazard = (time: number, convert: (cumulativeHazard: number) => number) =>
    region.interval(
      (member) => logCumulativeHazard(member, logRatio(time, reference)),
      (log) => convert(Math.exp(log)),
    );
  return {
    survival: (time) => fromCumulativeHazard(time, (spent) => Math.exp(-spent)),
    cdf: (time) => fromCumulativeHazard(time, (spent) => -Math.expm1(-spent)),
    hazard: (time) =>
      region.interval(
        (member) => member.logHazard(logRatio(time, reference)),
        (log) => Math.exp(log - Math.log(time)),
      ),
    quantile: (probability) =>
      region.interval(
        (member) => logQuantile(member, probability),
        (y) => timeAt(y, reference),
      ),
  };
}

export function regionOf(fitted: Fit, name?: Family): ConfidenceRegion {
  if (!Array.isArray(fitted?.fits) || !fitted.data) refuse("the first argument", "a result of fit", fitted);
  const family = checkFitted(fitted, name ?? fitted.selected);
  const known = regions.get(fitted) ?? {};
  regions.set(fitted, known);
  if (known[family]) return known[family];
  const peak = new Search(dataOf(fitted), fitted).peakOf(family);
  if (typeof peak === "string") throw new InputError(`the fit's data have changed, and for the ${family}, ${peak}`);
  known[family] = new ConfidenceRegion(peak, fitted.confidence, fitted.scaleError);
  return known[family];
}

/** The name of a family that is among a fit's. */
export function checkFitted({ fits, refused }: Fit, name: unknown): Family {
  const family = checkChoice("family", name, FAMILY_NAMES);
  // A fit that was saved before fits were named has only the four default families.
  if (fits.some((each) => (each.family ?? each.distribution.family) === family)) return family;
  const reason = refused.find((each) => each.family === family)?.reason ?? "it was not among the families asked for";
  throw new InputError(`the ${family} was not fitted: ${reason}`);
}

function logQuantile(member: Member, probability: number): number {
  const level = Math.log(-Math.log1p(-probability));
  const step = 1 / member.steepness;
  return solveIncreasing((y) => logCumulativeHazard(member, y) - level, { start: 0, step, tolerance: 1e-14 * step });
}
