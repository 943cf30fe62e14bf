import { checkChoice, checkFinite, refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import type { Row } from "../display/report.js";
import { isRow } from "../display/values.js";
import type { Rows } from "../formats/frames.js";
import { categoryAxis, numberAxis, scaleForSettings, scaleForValues } from "./axis.js";
import { figure, panelSize } from "./figure.js";
import { AXIS_OPTION_NAMES, type AxisOptions, checkPlotOptions } from "./options.js";
import type { Plot } from "./plot.js";
import {
  columnNamed,
  columnsNamed,
  facetColumns,
  groupRows,
  labelOf,
  noteOnMissing,
  numberIn,
  pointOf,
  refuseClash,
  rowsToPlot,
  titleOf,
} from "./rows.js";
import { type Marks, type Trace, valuesOf, yValuesOf } from "./trace.js";

export interface LinePlotOptions extends AxisOptions {
  /** The column along the horizontal axis: numbers, or names of categories. */
  x: string;
  /** The column of results, or several, which make a series each. Default `value`. */
  y?: string | readonly string[];
  /** The two columns that bound a confidence band. Default: `lower` and `upper` if `y` is `value`; `[]` for none. */
  band?: readonly string[];
  /** Columns whose values make a line each. */
  series?: string | readonly string[];
  /** Columns whose values make a panel each. Different measures always get a panel each. */
  facet?: string | readonly string[];
  /** Whether the panels of one measure have the same vertical scale, so that they can be compared. Default true. */
  sharedScale?: boolean;
  /** For all series or by name. Default: `both` for short series, `line` for long. Points get error bars. */
  marks?: Marks | Readonly<Record<string, Marks>>;
  /** A value to rule off, such as a target or an exact answer. */
  reference?: number;
}

const OPTION_NAMES = ["x", "y", "band", "series", "facet", "sharedScale", "marks", "reference", ...AXIS_OPTION_NAMES];
const MOST_MARKED_POINTS = 25;

/**
 * Results against a setting, with confidence bands. Rows whose `converged` is false get hollow points.
 *
 * @example
 * linePlot(rows, { x: "pump.life.rate", series: "crews.count" })
 */
export function linePlot(data: Rows, options: LinePlotOptions): Plot {
  checkPlotOptions("linePlot", options, OPTION_NAMES);
  const rows = rowsToPlot(data);
  const x = columnNamed("x", options.x, rows);
  const ys = columnsNamed("y", options.y ?? "value", rows);
  if (ys.length === 0) refuse("y", "a column's name", options.y);
  const series = columnsNamed("series", options.series, rows);
  const facets = facetColumns(rows, options.facet, [x, ...series]);
  const reference = options.reference === undefined ? [] : [checkFinite("reference", options.reference)];
  const { sharedScale = true } = options;
  if (typeof sharedScale !== "boolean") refuse("sharedScale", "true or false", sharedScale);

  const categories = rows.some((row) => typeof (row[x] ?? 0) !== "number") ? groupRows(rows, [x]) : undefined;
  const places = new Map(categories?.flatMap(([, members], index) => members.map((row) => [row, index] as const)));
  const placeOf = (row: Row) => places.get(row) ?? numberIn(row, x);
  const groups = groupRows(rows, facets, true).map(([title, members]) => ({
    title,
    members,
    traces: tracesOf(members, { ...options, x, ys, series, placeOf }),
  }));
  const traces = groups.flatMap((group) => group.traces);
  for (const name of isRow(options.marks) ? Object.keys(options.marks) : []) {
    checkChoice("a series in marks", name, [...new Set(traces.map((trace) => trace.name))]);
  }

  const size = panelSize(options, groups.length);
  const xRequest = { title: options.xTitle ?? x, length: size.width };
  const xValues = valuesOf(traces, "x");
  const xType = options.xScale ?? scaleForSettings(xValues);
  const xAxis = categories
    ? categoryAxis(
        categories.map(([name]) => name),
        xRequest,
      )
    : numberAxis(
        xValues.filter((value) => xType === "linear" || value > 0),
        { ...xRequest, type: xType, isSetting: true },
      );
  const panels = groups.map((group) => {
    const isPeer = ({ members }: typeof group) =>
      !facets.includes("measure") || members[0].measure === group.members[0].measure;
    const peerTraces = sharedScale ? groups.filter(isPeer).flatMap((peer) => peer.traces) : group.traces;
    const type = options.yScale ?? scaleForValues(valuesOf(peerTraces, "y").concat(reference));
    const title = options.yTitle ?? (ys.length === 1 ? titleOf(group.members, ys[0]) : "value");
    const values = yValuesOf(peerTraces, type === "log").concat(reference);
    const y = numberAxis(values, { title, type, length: size.height, isVertical: true });
    return { title: group.title, traces: group.traces, x: xAxis, y, reference: reference[0], ...size };
  });
  const isMissing = (row: Row) => !Number.isFinite(placeOf(row)) || ys.every((y) => Number.isNaN(numberIn(row, y)));
  return figure(panels, {
    title: options.title,
    description: `${panels[0].y.title} against ${xRequest.title}`,
    legendTitle: series.join(", ") || undefined,
    notes: noteOnMissing(rows.filter(isMissing).length),
  });
}

interface TraceRecipe extends Pick<LinePlotOptions, "x" | "band" | "marks"> {
  ys: string[];
  series: string[];
  placeOf(row: Row): number;
}

function tracesOf(rows: Row[], { x, ys, series, band, marks, placeOf }: TraceRecipe): Trace[] {
  if (band !== undefined && (!Array.isArray(band) || ![0, 2].includes(band.length))) {
    throw new InputError("band must list the lower and the upper column, or be empty");
  }
  const bounds = band && columnsNamed("band", band, rows);
  return groupRows(rows, series).flatMap(([label, members]) => {
    const sorted = members.filter((row) => Number.isFinite(placeOf(row))).sort((a, b) => placeOf(a) - placeOf(b));
    return ys.map((y, index) => {
      const name = [label, ys.length > 1 ? y : ""].filter(Boolean).join(", ");
      const points = sorted.map((row) => pointOf(row, placeOf(row), y, index === 0 ? bounds : undefined));
      const asked = isRow(marks) ? new Map(Object.entries(marks)).get(name) : marks;
      const usual = points.length <= MOST_MARKED_POINTS ? "both" : "line";
      const chosen = checkChoice("marks", asked ?? usual, ["line", "points", "both", "steps"]);
      const clash = points.findIndex((point, i) => i > 0 && point.x === points[i - 1].x && point.y !== points[i - 1].y);
      if (clash > 0 && chosen !== "points") {
        const place = `${x} = ${labelOf(sorted[clash][x])}`;
        refuseClash(sorted[clash - 1], sorted[clash], place, 'series or facet, or set marks to "points"', ys);
      }
      return { name, points, marks: chosen };
    });
  });
}
