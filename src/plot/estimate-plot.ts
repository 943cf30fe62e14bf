import { checkFinite, refuse } from "../core/checks.js";
import { LimitError } from "../core/errors.js";
import type { Row } from "../display/report.js";
import { isRow } from "../display/values.js";
import { isFrame, type Rows } from "../formats/frames.js";
import type { Interval } from "../math/interval.js";
import { categoryAxis, numberAxis, scaleForValues } from "./axis.js";
import { figure, panelSize } from "./figure.js";
import { type AxisOptions, checkPlotOptions } from "./options.js";
import type { Plot } from "./plot.js";
import {
  columnNamed,
  columnsNamed,
  facetColumns,
  groupRows,
  noteOnMissing,
  numberIn,
  OUTCOMES,
  pointOf,
  rowsToPlot,
  titleOf,
} from "./rows.js";
import { type Trace, valuesOf, yValuesOf } from "./trace.js";

export interface EstimatePlotOptions extends Omit<AxisOptions, "yScale"> {
  /** The columns that name each line. Default: the first column of text that varies, or else the settings that do. */
  label?: string | readonly string[];
  /** Columns whose values make a colour each, side by side on a line. */
  series?: string | readonly string[];
  /** Columns whose values make a panel each. Different measures always get a panel each. */
  facet?: string | readonly string[];
  /** A value to rule off, such as a target or an exact answer. */
  reference?: number;
}

const OPTION_NAMES = ["label", "series", "facet", "reference", "xTitle", "yTitle", "xScale"];
const MOST_ESTIMATES = 400;

/**
 * Estimates with their intervals, one to a line. Give them by label, or as rows with `value`, `lower` and `upper`.
 *
 * @example
 * estimatePlot({ "one crew": await mttf(oneCrew), "two crews": await mttf(twoCrews) })
 */
export function estimatePlot(
  estimates: Readonly<Record<string, Interval>> | Interval | Rows,
  options: EstimatePlotOptions = {},
): Plot {
  checkPlotOptions("estimatePlot", options, OPTION_NAMES);
  const rows = rowsToPlot(asRows(estimates));
  if (rows.length > MOST_ESTIMATES) {
    throw new LimitError(`estimatePlot holds at most ${MOST_ESTIMATES} estimates, got ${rows.length}; try linePlot`);
  }
  columnNamed("the column of estimates", "value", rows);
  const series = columnsNamed("series", options.series, rows);
  const labels = columnsNamed("label", options.label ?? defaultLabels(rows, [...series, options.facet].flat()), rows);
  const groups = groupRows(rows, facetColumns(rows, options.facet, [...labels, ...series]), true);
  const seriesNames = groupRows(rows, series).map(([name]) => name);
  const reference = options.reference === undefined ? [] : [checkFinite("reference", options.reference)];

  const panels = groups.map(([title, members]) => {
    const lines =
      labels.length > 0
        ? groupRows(
            members,
            labels,
            labels.every((column) => typeof rows[0][column] === "number"),
          )
        : members.map((row, i): [string, Row[]] => [`${i + 1}`, [row]]);
    const traces = groupRows(members, series).map(([name, own]): Trace => {
      const offset = (0.7 * (seriesNames.indexOf(name) + 0.5)) / seriesNames.length - 0.35;
      const points = own.map((row) =>
        pointOf(row, offset + lines.findIndex(([, line]) => line.includes(row)), "value"),
      );
      return { name, points, marks: "points" };
    });
    const { width } = panelSize(options, groups.length);
    const height = options.height ?? Math.max(48, lines.length * (14 + 10 * seriesNames.length));
    const type = options.xScale ?? scaleForValues(valuesOf(traces, "y").concat(reference));
    const values = yValuesOf(traces, type === "log").concat(reference);
    const y = numberAxis(values, { title: options.xTitle ?? titleOf(members, "value"), type, length: width });
    const x = categoryAxis(
      lines.map(([name]) => name),
      { title: options.yTitle, length: height, isVertical: true },
      true,
    );
    return { title, traces, x, y, width, height, isTurned: true, reference: reference[0] };
  });
  return figure(panels, {
    title: options.title,
    description: `${panels[0].y.title} with intervals`,
    legendTitle: series.join(", ") || undefined,
    notes: noteOnMissing(rows.filter((row) => Number.isNaN(numberIn(row, "value"))).length),
  });
}

function asRows(estimates: unknown): Rows {
  if (!isRow(estimates) || isFrame(estimates)) return estimates as Rows;
  if (typeof estimates.value === "number") return [estimates];
  return Object.entries(estimates).map(([label, estimate]) => {
    if (estimate instanceof Promise) refuse(`the estimate ${JSON.stringify(label)}`, "awaited", "a promise");
    return isRow(estimate) ? { label, ...estimate } : refuse(JSON.stringify(label), "an estimate", estimate);
  });
}

/** What tells the rows apart: the first such column of text, or else their numeric settings, or else their method. */
function defaultLabels(rows: Row[], used: unknown[]): string[] {
  const varying = Object.keys(rows[0]).filter(
    (column) =>
      ![...used, "measure"].includes(column) &&
      (rows.length === 1 || rows.some((row) => row[column] !== rows[0][column])),
  );
  const settingsOf = (type: string) =>
    varying.filter((column) => !OUTCOMES.includes(column) && typeof rows[0][column] === type);
  const choices = [
    settingsOf("string").slice(0, 1),
    settingsOf("number"),
    varying.filter((column) => column === "method"),
  ];
  return choices.find((columns) => columns.length > 0) ?? [];
}
