import { formatPercent } from "../../display/numbers.js";
import { lawOf } from "../../distributions/law.js";
import { chooseModel, fitRepairs, isRepairFit, REPAIR_MODELS } from "../../fit/repairs/fit-repairs.js";
import { failuresAfter } from "../../fit/repairs/forecast.js";
import type { RepairFit, RepairModel, RepairModelFit } from "../../fit/repairs/types.js";
import type { RepairHistoriesInput } from "../../formats/life-data/repairs.js";
import { Random } from "../../math/random.js";
import { numberAxis } from "../axis.js";
import { figure, panelSize } from "../figure.js";
import { DASHES } from "../legend.js";
import { AXIS_OPTION_NAMES, type AxisOptions, checkPlotOptions } from "../options.js";
import type { Plot } from "../plot.js";
import { COLOURS } from "../theme.js";
import { type Trace, yValuesOf } from "../trace.js";
import { dataLook } from "./subject.js";
import { traceOf } from "./times.js";

export interface MeanFailuresPlotOptions extends AxisOptions {
  /** The models of repair to draw. Default: all that were fitted. */
  model?: RepairModel | readonly RepairModel[];
}

const DATA_NAME = "observed";
/** Enough for a simulated curve to be true to a pixel. */
const SIMULATED_LIVES = 200_000;

/**
 * The mean number of failures of a repaired unit by each operating time, with its confidence band and the fitted models.
 * A curve that bends upward shows units that fail ever more often.
 *
 * @example
 * meanFailuresPlot(fitRepairs({ units: [{ failures: [410, 760, 905, 1130], end: 1200 }, { failures: [620, 980], end: 1150 }] }))
 */
export function meanFailuresPlot(input: RepairFit | RepairHistoriesInput, options: MeanFailuresPlotOptions = {}): Plot {
  checkPlotOptions("meanFailuresPlot", options, ["model", ...AXIS_OPTION_NAMES]);
  const fitted = isRepairFit(input) ? input : fitRepairs(input);
  const fits =
    options.model === undefined
      ? fitted.fits
      : [...new Set([options.model].flat())].map((name) => chooseModel(fitted, name));
  const { xScale = "linear", yScale = "linear" } = options;
  const end = fitted.data.units.reduce((most, unit) => Math.max(most, unit.end), 0);
  const steps = fitted.meanFailures.map(({ time, value, lower, upper }) => ({ x: time, y: value, lower, upper }));
  const start = xScale === "log" || yScale === "log" ? [] : [{ x: 0, y: 0, lower: 0, upper: 0 }];
  const points = [...start, ...steps, { ...steps[steps.length - 1], x: end }];
  const observed: Trace = { name: DATA_NAME, points, marks: "steps", isFunction: true };
  const size = panelSize(options);
  const x = numberAxis([points[0].x, end], {
    title: options.xTitle ?? "Operating time",
    type: xScale,
    length: size.width,
  });
  const y = numberAxis(yValuesOf([observed], yScale === "log"), {
    title: options.yTitle ?? "Mean failures of a unit",
    type: yScale,
    length: size.height,
    isVertical: true,
  });
  const curves = fits.map((each, rank) => ({
    look: { name: each.model, colour: COLOURS[REPAIR_MODELS.indexOf(each.model)], dash: DASHES[rank], isJoined: true },
    at: meanFailuresUnder(each, x.extent[1]),
  }));
  return figure([{ traces: [observed, ...curves.map((curve) => traceOf(curve, x, y, 60))], x, y, ...size }], {
    title: options.title,
    description: "Mean cumulative failures",
    looks: [dataLook(DATA_NAME, true), ...curves.map(({ look }) => look)],
    notes: [`Shaded: pointwise ${formatPercent(fitted.confidence)} intervals.`],
  });
}

/** Only minimal repair has a formula. The others are simulated, with a fixed seed. */
function meanFailuresUnder({ life, improvement }: RepairModelFit, horizon: number): (time: number) => number {
  const law = lawOf(life);
  if (improvement === 0) return (time) => -law.logSurvival(time);
  const random = new Random(1, "meanFailures");
  const times: number[] = [];
  let units = 0;
  for (; units + times.length < SIMULATED_LIVES; units++) {
    for (const time of failuresAfter(law, improvement, 0, 0, random)) {
      if (!(time <= horizon) || times.push(time) > 10 * SIMULATED_LIVES) break;
    }
  }
  return (time) => times.reduce((count, each) => count + Number(each <= time), 0) / units;
}
