import { formatPercent } from "../../display/numbers.js";
import { empiricalSurvival } from "../../fit/empirical.js";
import type { EmpiricalSurvival, Fit } from "../../fit/types.js";
import type { LifeDataInput } from "../../formats/life-data/convert.js";
import { numberAxis } from "../axis.js";
import { figure, panelSize } from "../figure.js";
import { checkPlotOptions } from "../options.js";
import type { Plot } from "../plot.js";
import { extentOf } from "../ticks.js";
import { type Point, type Trace, yValuesOf } from "../trace.js";
import { curvesOf, dataLook, LIFE_OPTION_NAMES, type LifePlotOptions, lateEntryNotes, subjectOf } from "./subject.js";
import { timeRange, traceOf } from "./times.js";

/**
 * The share that survives over time: Kaplan and Meier's curve (Turnbull's for inspection data) with its confidence
 * band, and a fit's curves. `yScale: "log"` opens up the upper tail.
 *
 * @example
 * survivalPlot(fit(times), { family: ["weibull", "lognormal"] })
 */
export function survivalPlot(input: Fit | LifeDataInput, options: LifePlotOptions = {}): Plot {
  checkPlotOptions("survivalPlot", options, LIFE_OPTION_NAMES);
  const subject = subjectOf(input, options);
  const empirical = empiricalSurvival(subject.data, { confidence: subject.fitted?.confidence });
  const { range, type } = timeRange(empirical, options.xScale);
  const size = panelSize(options);
  const x = numberAxis(range, { title: options.xTitle ?? "Time", type, length: size.width });

  const isLog = options.yScale === "log";
  const points = cornersOf(empirical, Math.max(0, x.extent[0]));
  const isSloped = empirical.method === "Turnbull";
  const data: Trace = { name: empirical.method, points, marks: isSloped ? "line" : "steps", isFunction: true };
  const curves = curvesOf(subject, options.curves, "survival", empirical.start);
  // With few failures the curve barely leaves 1, and the axis closes in on it.
  const atEnd = curves.slice(0, 1).map(({ at }) => at(empirical.end));
  const [lowest] = extentOf(
    yValuesOf([data], isLog)
      .concat(isLog ? [] : atEnd)
      .filter((value) => !isLog || value > 0),
  );
  const y = numberAxis([!isLog && (lowest < 0.3 || lowest === 1) ? 0 : lowest, 1], {
    title: options.yTitle ?? "Survival probability",
    type: options.yScale ?? "linear",
    length: size.height,
    isVertical: true,
  });
  return figure([{ traces: [data, ...curves.map((curve) => traceOf(curve, x, y))], x, y, ...size }], {
    title: options.title,
    description: "Survival curve",
    looks: [dataLook(data.name, true), ...curves.map(({ look }) => look)],
    notes: [
      ...subject.notes,
      ...lateEntryNotes(empirical.start),
      ...(empirical.steps.length > 0
        ? [`Shaded: pointwise ${formatPercent(empirical.confidence)} intervals.`]
        : ["No unit failed."]),
      ...(isSloped ? ["Along a slope, the data do not say when the units failed."] : []),
    ],
  });
}

function cornersOf({ method, steps, end }: EmpiricalSurvival, start: number): Point[] {
  let last: Point = { x: start, y: 1, lower: 1, upper: 1 };
  const corners = [last];
  for (const { since, time, value: survival, lower, upper } of steps) {
    // The fall may come anywhere from `since` to `time`, so the band there spans the bounds before it and after it.
    if (method === "Turnbull")
      corners.push(
        { ...last, x: Math.max(since, start) },
        { ...last, x: Math.max(since, start), lower },
        { x: time, y: survival, lower, upper: last.upper },
      );
    // A log scale has no place for the last fall, to 0, but the step before it must still run its length.
    else if (survival === 0) corners.push({ ...last, x: time });
    last = { x: time, y: survival, lower, upper };
    corners.push(last);
  }
  if (last.y > 0 && last.x < end) corners.push({ ...last, x: end });
  return corners;
}
