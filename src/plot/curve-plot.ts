import type { Curve } from "../analysis/results.js";
import { quote, refuse } from "../core/checks.js";
import { isRow } from "../display/values.js";
import { numberAxis, scaleForSettings, scaleForValues } from "./axis.js";
import { figure, panelSize } from "./figure.js";
import { DASHES, looksOf } from "./legend.js";
import { AXIS_OPTION_NAMES, type AxisOptions, checkPlotOptions, type ScaleType } from "./options.js";
import type { Plot } from "./plot.js";
import { measureTitle } from "./rows.js";
import { type Trace, valuesOf, yValuesOf } from "./trace.js";

/**
 * A measure over time, with its 95% band if it was simulated. Give one curve, or several by label.
 *
 * @example
 * curvePlot(await curve(model, { measure: "unreliability", times: [1, 2, 5, 10, 20] }))
 */
export function curvePlot(curves: Curve | Readonly<Record<string, Curve>>, options: AxisOptions = {}): Plot {
  checkPlotOptions("curvePlot", options, AXIS_OPTION_NAMES);
  const labelled = labelledCurves(curves);
  const whole = labelled.map(([name, { points }]): Trace => {
    const inOrder = points.map(({ time, value, lower, upper }) => ({ x: time, y: value, lower, upper }));
    return { name, points: inOrder.sort((a, b) => a.x - b.x), marks: "line" };
  });
  const xType = options.xScale ?? scaleForSettings(valuesOf(whole, "x").filter((time) => time > 0));
  const yType = options.yScale ?? scaleForCurves(whole);
  // That nothing has failed at time 0 is no news, and a log scale has no place for it.
  const isOnLogScale = xType === "log" || yType === "log";
  const traces = whole.map((trace) => ({
    ...trace,
    points: trace.points.filter(({ x, y }) => !(isOnLogScale && x === 0 && y === 0)),
  }));

  const size = panelSize(options);
  const times = valuesOf(xType === "log" ? traces : whole, "x").filter((time) => xType === "linear" || time > 0);
  const x = numberAxis(times, { title: options.xTitle ?? "Time", type: xType, length: size.width });
  const measures = [...new Set(labelled.map(([, { measure }]) => measureTitle(measure)))].join(", ");
  const yRequest = { title: options.yTitle ?? measures, type: yType, length: size.height, isVertical: true };
  const y = numberAxis(yValuesOf(traces, yType === "log"), yRequest);
  const isExact = labelled.map(([, { method }]) => method === "exact");
  // An exact curve often runs along a simulated one, which must show through it.
  const looks = looksOf(traces).map((look, i) =>
    isExact[i] && isExact.includes(false) ? { ...look, dash: DASHES[1] } : look,
  );
  const notes = labelled.flatMap(([name, { converged }]) =>
    converged === false ? [`The run ${name && `for ${quote(name)} `}did not converge.`] : [],
  );
  return figure([{ traces, x, y, ...size }], {
    title: options.title,
    description: `${measures} over time`,
    looks,
    notes,
  });
}

function labelledCurves(curves: unknown): [string, Curve][] {
  const isCurve = (value: unknown): value is Curve => isRow(value) && Array.isArray(value.points);
  if (isCurve(curves)) return [["", curves]];
  const entries = isRow(curves) ? Object.entries(curves) : [];
  if (entries.length === 0) refuse("the subject of curvePlot", "an awaited curve, or curves by label", curves);
  return entries.map(([name, curve]) => [
    name,
    isCurve(curve) ? curve : refuse(quote(name), "an awaited curve", curve),
  ]);
}

/** Every curve that starts from 0 spans decades. A log scale is due only if much of one would lie flat on the axis. */
function scaleForCurves(traces: readonly Trace[]): ScaleType {
  const values = valuesOf(traces, "y");
  const highest = values.reduce((most, value) => Math.max(most, value), 0);
  const isFlattened = ({ points }: Trace) => points.filter(({ y }) => y < highest / 20).length > 0.4 * points.length;
  return traces.some(isFlattened) ? scaleForValues(values) : "linear";
}
