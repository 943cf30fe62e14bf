import { checkChoice, refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { logCumulativeHazard, type Member, timeAt } from "../distributions/fitting.js";
import { toLifeData } from "../formats/life-data/convert.js";
import type { Interval } from "../math/interval.js";
import { logRatio } from "../math/logarithms.js";
import { solveIncreasing } from "../math/roots.js";
import { findPeak } from "./estimate.js";
import { FAMILY_NAMES } from "./families.js";
import { ConfidenceRegion } from "./region.js";
import { sampleOf } from "./sample.js";
import { tally } from "./tally.js";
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
  if (!Array.isArray(fitted?.fits) || !fitted.data) refuse("the first argument", "a result of fit", fitted);
  const region = regionOf(fitted, checkChoice("family", family ?? fitted.selected, FAMILY_NAMES));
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

function regionOf(fitted: Fit, family: Family): ConfidenceRegion {
  const known = regions.get(fitted) ?? {};
  regions.set(fitted, known);
  if (known[family]) return known[family];
  const refusal = fitted.refused.find((each) => each.family === family);
  // By way of JSON, a survivor's Infinity has become null.
  const peak = refusal ? undefined : findPeak(family, sampleOf(tally(toLifeData(fitted.data))));
  if (!peak) throw new InputError(`the ${family} was not fitted: ${refusal?.reason ?? "the fit's data have changed"}`);
  known[family] = new ConfidenceRegion(peak, fitted.confidence);
  return known[family];
}

function logQuantile(member: Member, probability: number): number {
  const level = Math.log(-Math.log1p(-probability));
  const step = 1 / member.steepness;
  return solveIncreasing((y) => logCumulativeHazard(member, y) - level, { start: 0, step, tolerance: 1e-14 * step });
}
