import { checkWhole } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { empiricalSurvival } from "../../fit/empirical.js";
import type { Fit, SurvivalStep } from "../../fit/types.js";
import type { LifeDataInput } from "../../formats/life-data/convert.js";
import { type Axis, numberAxis, placeOn } from "../axis.js";
import { figure, panelSize } from "../figure.js";
import { checkPlotOptions } from "../options.js";
import type { Plot } from "../plot.js";
import type { Spec } from "../spec.js";
import { type Extent, extentOf, roundSteps, spaced } from "../ticks.js";
import { curvesOf, LIFE_OPTION_NAMES, type LifePlotOptions, lateEntryNotes, subjectOf } from "./subject.js";
import { timeRange, timesAcross, traceOf } from "./times.js";

export interface HistogramOptions extends LifePlotOptions {
  /** The number of bars. Default: about twice the cube root of the number of failures, with round edges. */
  bins?: number;
}

const MOST_BINS = 300;
/** A density may be infinite at 0, so the axis follows the curves only this far above the bars. */
const HEADROOM = 1.5;

interface Bar {
  from: number;
  to: number;
  density: number;
}

/**
 * A histogram of lifetimes, with a fit's densities over it. The bars allow for censoring, so they can be compared.
 *
 * @example
 * histogram(fit(times), { curves: { supplier: weibull({ shape: 2, scale: 1000 }) } })
 */
export function histogram(input: Fit | LifeDataInput, options: HistogramOptions = {}): Plot {
  checkPlotOptions("histogram", options, ["bins", ...LIFE_OPTION_NAMES]);
  const subject = subjectOf(input, options);
  const empirical = empiricalSurvival(subject.data);
  if (empirical.steps.length === 0) throw new InputError("no unit failed, so there is no histogram; try survivalPlot");
  const { range, type } = timeRange(empirical, options.xScale);
  const isLog = type === "log";
  const { failures, survivors, leftCensored, intervalCensored } = subject.data.reading;
  const isComplete = survivors + leftCensored + intervalCensored === 0 && !subject.data.entry;
  const edges =
    options.bins === undefined
      ? usualEdges(range, isLog, failures, isComplete)
      : spaced(range, checkWhole("bins", options.bins, 1, MOST_BINS) + 1, isLog);
  const bars = barsOf(empirical.steps, edges, isLog);

  const size = panelSize(options);
  const x = numberAxis(edges, { title: options.xTitle ?? "Time", type, length: size.width });
  // Equal areas stand for equal shares on a log scale only if the density is per decade.
  const curves = curvesOf(subject, options.curves, "density", empirical.start).map(({ look, at }) => ({
    look,
    at: (time: number) => (isLog ? Math.LN10 * time * at(time) : at(time)),
  }));
  const [lowest, tallest] = extentOf(bars.map(({ density }) => density));
  const peak = Math.max(tallest, ...curves.map(({ at }) => extentOf(timesAcross(x).map(at))[1]));
  const y = numberAxis([options.yScale === "log" ? lowest / 2 : 0, Math.min(peak, HEADROOM * tallest)], {
    title: options.yTitle ?? (isLog ? "Density per decade" : "Density"),
    type: options.yScale ?? "linear",
    length: size.height,
    isVertical: true,
  });
  const traces = curves.map((curve) => traceOf(curve, x, y));
  return figure([{ traces, x, y, ground: [barLayer(bars, x, y)], ...size }], {
    title: options.title,
    description: "Histogram of lifetimes",
    looks: curves.map(({ look }) => look),
    notes: [
      ...subject.notes,
      ...lateEntryNotes(empirical.start),
      ...(isComplete ? [] : [`The data are censored, so the bars come from the ${empirical.method} estimate.`]),
    ],
  });
}

function usualEdges(range: Extent, isLog: boolean, failures: number, isComplete: boolean): number[] {
  const bins = Math.min(70, Math.max(4, Math.round(2 * Math.cbrt(failures))));
  // Censored data say nothing past their end, so no bar may reach beyond it.
  return isLog || !isComplete ? spaced(range, bins + 1, isLog) : roundSteps(range, bins);
}

/** Each bar holds the fall of the survival curve within it. A fall over an interval is spread evenly. */
function barsOf(steps: readonly SurvivalStep[], edges: readonly number[], isLog: boolean): Bar[] {
  const shares = new Float64Array(edges.length - 1);
  let bin = 0;
  let before = 1;
  for (const { since, time, value: survival } of steps) {
    while (bin < shares.length - 1 && edges[bin + 1] < since) bin++;
    if (since === time) shares[bin] += before - survival;
    for (let i = bin; since < time && i < shares.length && edges[i] < time; i++) {
      const overlap = Math.min(time, edges[i + 1]) - Math.max(since, edges[i]);
      shares[i] += ((before - survival) * overlap) / (time - since);
    }
    before = survival;
  }
  return Array.from(shares, (share, index) => {
    const [from, to] = [edges[index], edges[index + 1]];
    return { from, to, density: share / (isLog ? Math.log10(to / from) : to - from) };
  }).filter(({ density }) => density > 0);
}

/** The outline keeps a bar with one unit in a million visible. */
function barLayer(bars: readonly Bar[], x: Axis, y: Axis): Spec {
  const values = bars.map(({ from, to, density }) => ({
    from: placeOn(x, from),
    to: placeOn(x, to),
    density: placeOn(y, density),
  }));
  return {
    data: { values },
    mark: { type: "rect", fill: "#e0e0e0", stroke: "#8c8c8c", strokeWidth: 0.8 },
    encoding: {
      x: { field: "from" },
      x2: { field: "to" },
      y: { field: "density" },
      y2: { datum: placeOn(y, 0) },
      tooltip: ["from", "to", "density"].map((field) => ({ field, type: "quantitative", format: ".5~g" })),
    },
  };
}
