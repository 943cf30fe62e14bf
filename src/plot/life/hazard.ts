import { formatPercent } from "../../display/numbers.js";
import { confidenceBands } from "../../fit/bands.js";
import { empiricalSurvival } from "../../fit/empirical.js";
import type { EmpiricalSurvival, Fit } from "../../fit/types.js";
import type { LifeDataInput } from "../../formats/life-data/convert.js";
import { type Axis, numberAxis, positionOn, scaleForValues } from "../axis.js";
import { figure, panelSize } from "../figure.js";
import { checkPlotOptions } from "../options.js";
import type { Plot } from "../plot.js";
import { extentOf, spaced } from "../ticks.js";
import type { Point, Trace } from "../trace.js";
import { curvesOf, dataLook, LIFE_OPTION_NAMES, type LifePlotOptions, subjectOf, toFit } from "./subject.js";
import { timeRange, traceOf } from "./times.js";

const MOST_PERIODS = 25;
const AMPLE_FAILURES = 60;
const DATA_NAME = "observed";

/**
 * The fitted hazard rates over time, the first with its confidence band, beside the rate observed in each period.
 * A rising hazard means wear, and a falling one early failures.
 *
 * @example
 * hazardPlot(fit(times), { family: "weibull" })
 */
export function hazardPlot(input: Fit | LifeDataInput, options: LifePlotOptions = {}): Plot {
  checkPlotOptions("hazardPlot", options, LIFE_OPTION_NAMES);
  const subject = subjectOf(toFit(input, options.family), options);
  const fitted = subject.fitted as Fit;
  const empirical = empiricalSurvival(subject.data);
  const { range, type } = timeRange(empirical, options.xScale);
  const size = panelSize(options);
  const x = numberAxis(range, { title: options.xTitle ?? "Time", type, length: size.width });

  const observed: Trace = {
    name: DATA_NAME,
    points: observedRates(empirical, x, range[0] === 0),
    marks: "steps",
    isFunction: true,
  };
  const curves = curvesOf(subject, options.curves, "hazard");
  // Hazards run to 0 or infinity at the start, so the axis is set by the data and by the first curve past the start.
  const laterTimes = spaced(range, 12, x.isLog).slice(1);
  const seen = observed.points.map(({ y }) => y);
  const rates = [...seen, ...curves.slice(0, 1).flatMap(({ at }) => laterTimes.map(at))];
  const [lowest, highest] = extentOf(rates.filter((rate) => rate > 0));
  const yType = options.yScale ?? scaleForValues(x.isLog ? rates : seen);
  const y = numberAxis(yType === "log" ? [lowest / 2, 2 * highest] : [0, 1.3 * highest], {
    title: options.yTitle ?? "Hazard rate",
    type: yType,
    length: size.height,
    isVertical: true,
  });

  const traces = curves.map((curve) => traceOf(curve, x, y));
  const [first] = subject.families;
  if (first) {
    const { hazard } = confidenceBands(fitted, first.family);
    traces[0].points = traces[0].points.map((point) => ({ ...hazard(point.x), ...point }));
  }
  return figure([{ traces: [observed, ...traces], x, y, ...size }], {
    title: options.title,
    description: "Hazard rate over time",
    looks: [...(observed.points.length > 0 ? [dataLook(DATA_NAME, true)] : []), ...curves.map(({ look }) => look)],
    notes: [
      ...subject.notes,
      ...(first ? [`Shaded: pointwise ${formatPercent(fitted.confidence)} intervals for the ${first.family}.`] : []),
    ],
  });
}

/** The mean hazard, −Δ ln R / Δt, over periods that are wide enough to see and hold enough failures to trust. */
function observedRates({ steps, start = 0, end }: EmpiricalSurvival, x: Axis, startsAtZero: boolean): Point[] {
  const alive = steps.filter(({ value }) => value > 0);
  const last = alive.at(-1);
  if (!last) return [];
  const isGrouped = alive.every(({ since, time }) => since < time) && alive.length <= MOST_PERIODS;
  const enough = isGrouped ? 1 : Math.min(AMPLE_FAILURES, Math.sqrt(2 * alive.length));
  const edges = [startsAtZero ? { time: start, value: 1 } : alive[0]];
  let opened = startsAtZero ? -1 : 0;
  for (const [index, step] of alive.entries()) {
    const width = positionOn(x, step.time) - positionOn(x, edges[edges.length - 1].time);
    if (width < 1 / MOST_PERIODS || index - opened < enough || alive.length - 1 - index < enough / 2) continue;
    edges.push(step);
    opened = index;
  }
  // Survivors went on being exposed after the last failure.
  if (last !== edges[0]) edges.push({ time: last === steps.at(-1) ? end : last.time, value: last.value });
  const points = edges.slice(1).map(({ time, value }, index) => {
    const from = edges[index];
    return { x: from.time, y: Math.log(from.value / value) / (time - from.time) };
  });
  return points.concat(points.slice(-1).map(({ y }) => ({ x: edges[edges.length - 1].time, y })));
}
