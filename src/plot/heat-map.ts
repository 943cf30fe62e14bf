import { LimitError } from "../core/errors.js";
import { formatterFor } from "../display/numbers.js";
import type { Row } from "../display/report.js";
import type { Rows } from "../formats/frames.js";
import { type Axis, categoryAxis, channelOf, numberAxis, positionOn, scaleForValues } from "./axis.js";
import { arrange, panelSize } from "./figure.js";
import { checkPlotOptions, type PlotOptions, type ScaleType } from "./options.js";
import type { Plot } from "./plot.js";
import {
  columnNamed,
  facetColumns,
  groupRows,
  labelOf,
  noteOnMissing,
  numberIn,
  refuseClash,
  rowsToPlot,
  titleOf,
} from "./rows.js";
import { asText, type Spec } from "./spec.js";
import { textWidth } from "./text-width.js";

export interface HeatMapOptions extends PlotOptions {
  /** The columns of the two settings. Each of their values gets a line of cells. */
  x: string;
  y: string;
  /** The column that gives the colour: numbers, or names such as a fitted family. Default `value`. */
  value?: string;
  /** Columns whose values make a panel each. Different measures always get a panel each. */
  facet?: string | readonly string[];
  /** Of the colours. Default: `log` where the values span decades. */
  scale?: ScaleType;
  xTitle?: string;
  yTitle?: string;
  valueTitle?: string;
}

const OPTION_NAMES = ["x", "y", "value", "facet", "scale", "xTitle", "yTitle", "valueTitle"];
const MOST_CELLS = 40_000;
const FONT_SIZE = 10;
const OFF_SCALE_COLOUR = "#dddddd";

/**
 * A result over a grid of two settings, as coloured cells that show their values where there is room.
 *
 * @example
 * heatMap(rows, { x: "crews.count", y: "pump.repair.mean" })
 */
export function heatMap(data: Rows, options: HeatMapOptions): Plot {
  checkPlotOptions("heatMap", options, OPTION_NAMES);
  const rows = rowsToPlot(data);
  if (rows.length > MOST_CELLS)
    throw new LimitError(`a heat map holds at most ${MOST_CELLS} cells, got ${rows.length}`);
  const value = columnNamed("value", options.value ?? "value", rows);
  const facets = facetColumns(rows, options.facet, [options.x, options.y]);
  const groups = groupRows(rows, facets, true);
  const size = panelSize(options, groups.length);
  const x = gridLines(rows, columnNamed("x", options.x, rows), options.xTitle, size.width, false);
  const y = gridLines(rows, columnNamed("y", options.y, rows), options.yTitle, size.height, true);
  const isByMeasure = facets.includes("measure");

  const views = groups.map(([title, members]) => {
    const peers = isByMeasure ? rows.filter(({ measure }) => measure === members[0].measure) : rows;
    const palette = paletteFor(peers, value, options);
    const taken = new Map<string, Row>();
    const cells = members.flatMap((row) => {
      const place = `${options.x} = ${labelOf(row[options.x])} and ${options.y} = ${labelOf(row[options.y])}`;
      const cell = { x: x.indexOf(row), y: y.indexOf(row) };
      const rival = taken.get(`${cell.x} ${cell.y}`);
      if (rival) refuseClash(rival, row, place, "facet", [value]);
      taken.set(`${cell.x} ${cell.y}`, row);
      return isEmpty(row[value]) ? [] : [{ ...cell, ...palette.paint(row), isDoubtful: row.converged === false }];
    });
    const encoding = { x: channelOf(x.axis), y: channelOf(y.axis) };
    return { title, ...size, encoding, ...cellLayers(cells, x, y, palette.channel) };
  });
  const isOffScale = views.some(({ layer }) => layer.some(({ mark }: Spec) => mark.color === OFF_SCALE_COLOUR));
  const notes = [
    ...(rows.some((row) => row.converged === false && !isEmpty(row[value])) ? ["* Did not converge."] : []),
    ...(isOffScale ? ["Grey cells are off the scale: infinite, or 0 on a log scale."] : []),
    ...noteOnMissing(rows.filter((row) => isEmpty(row[value])).length),
  ];
  const description = `${titleOf(rows, value)} by ${options.x} and ${options.y}`;
  const map = arrange(views, { title: options.title, notes, description });
  return isByMeasure && views.length > 1 ? map.with({ resolve: { scale: { color: "independent" } } }) : map;
}

function isEmpty(cell: unknown): boolean {
  return cell === undefined || cell === null || cell === "" || Number.isNaN(cell);
}

interface GridLines {
  axis: Axis;
  /** Pixels from one line to the next. */
  step: number;
  indexOf(row: Row): number;
}

function gridLines(rows: Row[], column: string, title = column, length: number, isVertical: boolean): GridLines {
  const groups = groupRows(rows, [column]);
  const indices = new Map(groups.flatMap(([, members], index) => members.map((row) => [row, index] as const)));
  const axis = categoryAxis(
    groups.map(([name]) => name),
    { title, length, isVertical },
  );
  return {
    axis: { ...axis, scale: { ...axis.scale, reverse: false }, guide: { ...axis.guide, grid: false, domain: false } },
    step: length / groups.length,
    indexOf: (row) => indices.get(row) ?? 0,
  };
}

interface Paint {
  /** Null when the scale cannot show it. */
  value: number | string | null;
  label: string;
  ink: "black" | "white";
}

function paletteFor(rows: Row[], column: string, options: HeatMapOptions): { channel: Spec; paint(row: Row): Paint } {
  const title = options.valueTitle ?? titleOf(rows, column);
  if (rows.some((row) => !isEmpty(row[column]) && Number.isNaN(Number(row[column])))) {
    const paint = (row: Row): Paint => ({
      value: asText(labelOf(row[column])),
      label: labelOf(row[column]),
      ink: "white",
    });
    return { channel: { field: "value", type: "nominal", title }, paint };
  }
  const values = rows.map((row) => numberIn(row, column));
  const type = options.scale ?? scaleForValues(values);
  const isShown = (value: number) => Number.isFinite(value) && (type === "linear" || value > 0);
  const axis = numberAxis(values.filter(isShown), { type, length: 200, isVertical: true, isTight: true });
  const format = type === "log" ? formatterFor(values, 2) : formatterFor(values, 3);
  const legend = { values: axis.guide.values, labelExpr: axis.guide.labelExpr, gradientLength: 160 };
  return {
    channel: { field: "value", type: "quantitative", title, scale: { ...axis.scale, scheme: "viridis" }, legend },
    paint(row) {
      const value = numberIn(row, column);
      const ink = isShown(value) && positionOn(axis, value) < 0.55 ? "white" : "black";
      return { value: isShown(value) ? Number(value.toPrecision(12)) : null, label: format(value), ink };
    },
  };
}

type Cell = Paint & { x: number; y: number; isDoubtful: boolean };

function cellLayers(cells: Cell[], x: GridLines, y: GridLines, color: Spec): { layer: Spec[] } {
  const hasRoom = y.step >= FONT_SIZE + 3 && cells.every(({ label }) => textWidth(`${label}*`, FONT_SIZE) <= x.step);
  const boxes = (isOnScale: boolean, mark: Spec, encoding: Spec) => ({
    data: {
      values: cells.filter(({ value }) => (value !== null) === isOnScale).map(({ x, y, value }) => ({ x, y, value })),
    },
    transform: ["x", "y"].flatMap((side) => [
      { calculate: `datum.${side} - 0.5`, as: `${side}From` },
      { calculate: `datum.${side} + 0.5`, as: `${side}To` },
    ]),
    // Cells overlap a little, or smoothing would leave seams between them.
    mark: { type: "rect", x2Offset: 0.7, y2Offset: -0.7, ...mark },
    encoding: {
      x: { field: "xFrom" },
      x2: { field: "xTo" },
      y: { field: "yFrom" },
      y2: { field: "yTo" },
      ...encoding,
    },
  });
  const labels = cells
    .map(({ x, y, label, ink, isDoubtful }) => ({
      x,
      y,
      ink,
      label: `${hasRoom ? label : ""}${isDoubtful ? "*" : ""}`,
    }))
    .filter(({ label }) => label !== "");
  const extras = [
    boxes(false, { color: OFF_SCALE_COLOUR }, {}),
    ...["black", "white"].map((ink) => ({
      data: { values: labels.filter((label) => label.ink === ink).map(({ x, y, label }) => ({ x, y, label })) },
      mark: { type: "text", fontSize: FONT_SIZE, color: ink },
      encoding: { x: { field: "x" }, y: { field: "y" }, text: { field: "label" } },
    })),
  ];
  const tooltip = { field: "value", type: color.type, ...(color.type === "quantitative" ? { format: ".5~g" } : {}) };
  return { layer: [boxes(true, {}, { color, tooltip }), ...extras.filter(({ data }) => data.values.length > 0)] };
}
