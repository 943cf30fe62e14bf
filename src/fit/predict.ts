import { checkFinite, checkOptionNames, checkPositive, refuse } from "../core/checks.js";
import { withReport } from "../display/displayable.js";
import { formatNumber, formatPercent } from "../display/numbers.js";
import type { Row } from "../display/report.js";
import type { Interval } from "../math/interval.js";
import { bandsOf, type ConfidenceBands, confidenceBands } from "./bands.js";
import { describeLevel } from "./describe.js";
import { fitOfMode } from "./modes.js";
import { chooseModel, isRepairFit, repairRegionOf } from "./repairs/fit-repairs.js";
import type { RepairFit, RepairModel } from "./repairs/types.js";
import type { Family, Fit } from "./types.js";

/** Which of a result's lives a prediction is for. With stresses, it is always the life in use. */
export interface PredictionChoice {
  /** Default: the selected family. */
  family?: Family;
  /** A failure mode acting alone. Default: all modes together. */
  mode?: string;
  /** For repair histories, where the life is that of a new unit. Default: the selected model. */
  model?: RepairModel;
}

/**
 * The time by which `percent` of the units have failed, with its confidence interval: B10 is `{ percent: 10 }`.
 *
 * @example
 * bLife(fit([17.9, 28.9, 33.0, 41.5, 51.8, 68.6, 84.1, 105.1]), { percent: 10 });
 */
export function bLife(fitted: Fit | RepairFit, options: { percent: number } & PredictionChoice): Interval {
  checkOptionNames("bLife", options, ["percent", ...choicesOf(fitted)]);
  const share = checkFinite("percent", options.percent) / 100;
  if (!(share > 0 && share < 1)) refuse("percent", "above 0 and below 100", options.percent);
  return predict(fitted, options, `B${options.percent} life`, (bands) => bands.quantile(share));
}

/**
 * The chance that a new unit outlives `time`, with its confidence interval.
 *
 * @example
 * reliabilityAt(fit([17.9, 28.9, 33.0, 41.5, 51.8, 68.6, 84.1, 105.1]), { time: 20, family: "weibull" });
 */
export function reliabilityAt(fitted: Fit | RepairFit, options: { time: number } & PredictionChoice): Interval {
  checkOptionNames("reliabilityAt", options, ["time", ...choicesOf(fitted)]);
  const time = checkPositive("time", options.time);
  return predict(fitted, options, `R(${time})`, (bands) => bands.survival(time));
}

function choicesOf(fitted: Fit | RepairFit): string[] {
  return isRepairFit(fitted) ? ["model"] : ["family", "mode"];
}

function predict(
  whole: Fit | RepairFit,
  options: PredictionChoice,
  label: string,
  ask: (bands: ConfidenceBands) => Interval,
): Interval {
  const reported = (estimate: Interval, facts: Row, warnings: string[] = []) =>
    withReport(estimate, ({ value, lower, upper }) => ({
      title: `${label} = ${formatNumber(value)}`,
      facts: {
        [`${formatPercent(whole.confidence)} interval`]: `${formatNumber(lower)} to ${formatNumber(upper)}`,
        ...facts,
      },
      warnings,
    }));
  if (isRepairFit(whole)) {
    const chosen = chooseModel(whole, options.model);
    return reported(ask(bandsOf(repairRegionOf(whole, chosen))), { model: chosen.model });
  }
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
  const warnings = doubts.flatMap(([applies, doubt]) => (applies ? [doubt] : []));
  return reported(estimate, { family, mode, at: at && describeLevel(Object.keys(at), Object.values(at)) }, warnings);
}
