import { checkFinite, checkOptionNames, checkPositive, refuse } from "../core/checks.js";
import { withReport } from "../display/displayable.js";
import { formatNumber, formatPercent } from "../display/numbers.js";
import type { Interval } from "../math/interval.js";
import { confidenceBands } from "./bands.js";
import type { Family, Fit } from "./types.js";

/**
 * The time by which `percent` of the units have failed, with its confidence interval: B10 is `{ percent: 10 }`.
 * It is that of the selected family, unless `family` names another.
 *
 * @example
 * bLife(fit([17.9, 28.9, 33.0, 41.5, 51.8, 68.6, 84.1, 105.1]), { percent: 10 });
 */
export function bLife(fitted: Fit, options: { percent: number; family?: Family }): Interval {
  checkOptionNames("bLife", options, ["percent", "family"]);
  const share = checkFinite("percent", options.percent) / 100;
  if (!(share > 0 && share < 1)) refuse("percent", "above 0 and below 100", options.percent);
  const life = confidenceBands(fitted, options.family).quantile(share);
  return reported(life, `B${options.percent} life`, fitted, options.family);
}

/**
 * The chance that a new unit outlives `time`, with its confidence interval.
 * It is that of the selected family, unless `family` names another.
 *
 * @example
 * reliabilityAt(fit([17.9, 28.9, 33.0, 41.5, 51.8, 68.6, 84.1, 105.1]), { time: 20, family: "weibull" });
 */
export function reliabilityAt(fitted: Fit, options: { time: number; family?: Family }): Interval {
  checkOptionNames("reliabilityAt", options, ["time", "family"]);
  const time = checkPositive("time", options.time);
  return reported(confidenceBands(fitted, options.family).survival(time), `R(${time})`, fitted, options.family);
}

function reported(estimate: Interval, label: string, fitted: Fit, family = fitted.selected): Interval {
  const test = fitted.fits.find((each) => each.distribution.family === family)?.goodnessOfFit;
  return withReport(estimate, ({ value, lower, upper }) => ({
    title: `${label} = ${formatNumber(value)}`,
    facts: {
      [`${formatPercent(fitted.confidence)} interval`]: `${formatNumber(lower)} to ${formatNumber(upper)}`,
      family,
    },
    warnings: test?.adequate === false ? [`The ${family} fails the check of fit, and the interval assumes it.`] : [],
  }));
}
