import { timeAt } from "../distributions/fitting.js";
import { type Peak, standardError } from "./estimate.js";
import { FAMILIES } from "./families.js";
import { goodnessOfFit } from "./goodness.js";
import { logScaleWidth } from "./ois.js";
import { ConfidenceRegion } from "./region.js";
import { isRightCensoredAtMost } from "./tally.js";
import type { FamilyFit } from "./types.js";

const SMALLEST_NORMAL = 2 ** -1022;

/** Whether every parameter and its standard error can be written as an ordinary number. */
export function isRepresentable(peak: Peak): boolean {
  return parametersOf(peak).every(
    ({ parameter, value, error }) => Number.isFinite(value + error) && parameter.slope(value) >= SMALLEST_NORMAL,
  );
}

function parametersOf(peak: Peak) {
  return Object.entries(FAMILIES[peak.family].parameters).map(([name, parameter]) => {
    const value = parameter.value(parameter.coordinate(peak.member), peak.sample.reference);
    return { name, parameter, value, error: parameter.slope(value) * standardError(peak, parameter.coordinate) };
  });
}

/** All that is reported of one family, but for how it compares with the others. */
export function summarise(peak: Peak, confidence: number): Omit<FamilyFit, "margin"> {
  const { family, sample, logLikelihood } = peak;
  const { reference } = sample;
  const region = new ConfidenceRegion(peak, confidence);
  const parameters = parametersOf(peak);
  const byName = <Value>(pick: (each: (typeof parameters)[number]) => Value) =>
    Object.fromEntries(parameters.map((each) => [each.name, pick(each)]));
  return {
    distribution: { family, ...byName(({ value }) => value) } as FamilyFit["distribution"],
    standardErrors: byName(({ error }) => error),
    intervals: byName(({ parameter }) => region.interval(parameter.coordinate, (x) => parameter.value(x, reference))),
    meanLife: region.interval(
      (member) => member.logMean,
      (y) => timeAt(y, reference),
    ),
    logLikelihood,
    logS: isRightCensoredAtMost(sample) ? logLikelihood + logScaleWidth(peak) : null,
    aic: 2 * parameters.length - 2 * logLikelihood,
    bic: Math.log(sample.failed + sample.survived) * parameters.length - 2 * logLikelihood,
    goodnessOfFit: goodnessOfFit(peak, confidence),
  };
}
