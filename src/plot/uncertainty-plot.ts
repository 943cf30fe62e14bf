import type { Estimate, Uncertainty } from "../analysis/results.js";
import { refuse } from "../core/checks.js";
import { formatCount, formatNumber } from "../display/numbers.js";
import { isRow } from "../display/values.js";
import { categoryAxis, numberAxis, placeOn } from "./axis.js";
import { figure, panelSize } from "./figure.js";
import { checkPlotOptions, type PlotOptions, type ScaleType } from "./options.js";
import type { Panel } from "./panel.js";
import type { Plot } from "./plot.js";
import { measureTitle } from "./rows.js";
import { COLOURS } from "./theme.js";

const MOST_SOURCES = 10;
/** Values that span this ratio are skewed enough for a log scale. */
const LOG_RATIO = 10;

type Size = Pick<Panel, "width" | "height">;

/**
 * How a measure is spread over the draws of uncertain parameters, beside the parameters that the spread comes from.
 *
 * @example
 * uncertaintyPlot(await unavailability(plant, { uncertainty: 2000 }))
 */
export function uncertaintyPlot(estimate: Estimate, options: PlotOptions & { xScale?: ScaleType } = {}): Plot {
  checkPlotOptions("uncertaintyPlot", options, ["xScale"]);
  const uncertainty = isRow(estimate) ? estimate.uncertainty : undefined;
  if (!uncertainty)
    refuse("the subject of uncertaintyPlot", "an awaited estimate with the option uncertainty", estimate);
  const { draws, p05, p95, sources } = uncertainty;
  const title = measureTitle(estimate.measure);
  const size = panelSize(options, sources.length > 0 ? 2 : 1);
  const panels = [
    spreadPanel(uncertainty, title, options.xScale, size),
    ...(sources.length > 0 ? [sourcesPanel(sources.slice(0, MOST_SOURCES), size)] : []),
  ];
  const range = [p05, p95].map((end) => formatNumber(end)).join(" to ");
  return figure(panels, {
    title: options.title,
    description: `Uncertainty of ${title}`,
    notes: [
      `The band holds 90% of ${formatCount(draws)} draws, from ${range}. The dashed line is their mean.`,
      ...(estimate.converged ? [] : ["The run did not converge."]),
    ],
  });
}

function spreadPanel(uncertainty: Uncertainty, title: string, scale: ScaleType | undefined, size: Size): Panel {
  const { percentiles, mean, p05, p95 } = uncertainty;
  // The least and the greatest draw would stretch the axis, and say little.
  const points = percentiles.map((x, percent) => ({ x, y: percent / 100 })).slice(1, -1);
  const type = scale ?? (percentiles[1] > 0 && percentiles[99] > LOG_RATIO * percentiles[1] ? "log" : "linear");
  const x = numberAxis([...points.map((point) => point.x), mean].filter(Number.isFinite), {
    title,
    type,
    length: size.width,
  });
  const y = numberAxis([0, 1], {
    title: "Share of draws below",
    type: "linear",
    length: size.height,
    isVertical: true,
  });
  const upright = (from: number, to: number, mark: object) => ({
    data: { values: [{ x: placeOn(x, from), x2: placeOn(x, to), y: y.extent[0], y2: y.extent[1] }] },
    mark,
    encoding: { x: { field: "x" }, x2: { field: "x2" }, y: { field: "y" }, y2: { field: "y2" } },
  });
  const ground = [
    upright(p05, p95, { type: "rect", color: COLOURS[0], opacity: 0.12 }),
    upright(mean, mean, { type: "rule", color: "#444", strokeDash: [5, 4] }),
  ];
  return { traces: [{ name: "", marks: "line", points, isFunction: true }], x, y, ground, ...size };
}

function sourcesPanel(sources: Uncertainty["sources"], size: Size): Panel {
  const names = sources.map(({ parameter }) => parameter);
  const x = categoryAxis(names, { length: size.height, isVertical: true }, true);
  const y = numberAxis([0, 1], { title: "Share of the spread", type: "linear", length: size.width });
  const points = sources.map(({ share }, place) => ({ x: place, y: share }));
  const stems = {
    data: { values: points },
    mark: { type: "rule", color: COLOURS[0], strokeWidth: 2, opacity: 0.4 },
    encoding: { y: { field: "x" }, x: { field: "y" }, x2: { datum: 0 } },
  };
  return { traces: [{ name: "", marks: "points", points }], x, y, isTurned: true, ground: [stems], ...size };
}
