import { checkFinite, checkOptionNames, checkPositive, refuse } from "../core/checks.js";
import { withReport } from "../display/displayable.js";
import { formatNumber, formatPercent } from "../display/numbers.js";
import type { Interval } from "../math/interval.js";
import { type ConfidenceBands, confidenceBands } from "./bands.js";
import { describeLevel } from "./describe.js";
import { fitOfMode } from "./modes.js";
import type { Family, Fit } from "./types.js";

/**
 * The time by which `percent` of the units have failed, with its confidence interval: B10 is `{ percent: 10 }`.
 * It is that of the selected family, unless `family` names another, and that of all modes together, unless `mode` names one.
 *
 * @example
 * bLife(fit([17.9, 28.9, 33.0, 41.5, 51.8, 68.6, 84.1, 105.1]), { percent: 10 });
 */
export function bLife(fitted: Fit, options: { percent: number; family?: Family; mode?: string }): Interval {
  checkOptionNames("bLife", options, ["percent", "family", "mode"]);
  const share = checkFinite("percent", options.percent) / 100;
  if (!(share > 0 && share < 1)) refuse("percent", "above 0 and below 100", options.percent);
  return predict(fitted, options, `B${options.percent} life`, (bands) => bands.quantile(share));
}

/**
 * The chance that a new unit outlives `time`, with its confidence interval.
 * It is that of the selected family, unless `family` names another, and that of all modes together, unless `mode` names one.
 *
 * @example
 * reliabilityAt(fit([17.9, 28.9, 33.0, 41.5, 51.8, 68.6, 84.1, 105.1]), { time: 20, family: "weibull" });
 */
export function reliabilityAt(fitted: Fit, options: { time: number; family?: Family; mode?: string }): Interval {
  checkOptionNames("reliabilityAt", options, ["time", "family", "mode"]);
  const time = checkPositive("time", options.time);
  return predict(fitted, options, `R(${time})`, (bands) => bands.survival(time));
}

function predict(
  whole: Fit,
  options: { family?: Family; mode?: string },
  label: string,
  ask: (bands: ConfidenceBands) => Interval,
): Interval {
  const fitted = fitOfMode(whole, options.mode);
  const estimate = ask(confidenceBands(fitted, options.family));
  const { family = fitted.selected, mode } = options;
  const { at, units, stressTests } = fitted;
  const test = fitted.fits.find((each) => each.family === family)?.goodnessOfFit;
  const doubts: [boolean, string][] = [
    [test?.adequate === false, `The ${family} fails the check of fit, and the interval assumes it.`],
    [
      Object.values(stressTests ?? {}).some((each) => each?.adequate === false),
      "The levels of stress fail a check, and the interval assumes that they pass.",
    ],
    [units.failures === 0, "No unit failed, so this is a one-sided lower bound."],
  ];
  return withReport(estimate, ({ value, lower, upper }) => ({
    title: `${label} = ${formatNumber(value)}`,
    facts: {
      [`${formatPercent(fitted.confidence)} interval`]: `${formatNumber(lower)} to ${formatNumber(upper)}`,
      family,
      mode,
      at: at && describeLevel(Object.keys(at), Object.values(at)),
    },
    warnings: doubts.flatMap(([applies, doubt]) => (applies ? [doubt] : [])),
  }));
}
