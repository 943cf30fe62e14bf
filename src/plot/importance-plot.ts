import { checkChoice, checkWhole, refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import type { Importance } from "../exact/importance.js";
import type { Frame } from "../formats/frames.js";
import { categoryAxis, numberAxis, placeOn, scaleForValues } from "./axis.js";
import { figure, panelSize } from "./figure.js";
import { checkPlotOptions, type PlotOptions, type ScaleType } from "./options.js";
import type { Plot } from "./plot.js";
import { columnNamed, labelOf, numberIn, rowsToPlot } from "./rows.js";
import { COLOURS } from "./theme.js";
import type { Trace } from "./trace.js";

type ImportanceMeasure = Exclude<keyof Importance, "unit" | "probability">;

export interface ImportancePlotOptions extends PlotOptions {
  /** The measures to give a panel each. The first ranks the units. Default `criticality`. */
  by?: ImportanceMeasure | readonly ImportanceMeasure[];
  /** How many units to show. Default 20. */
  count?: number;
  xScale?: ScaleType;
}

const TITLES: Record<ImportanceMeasure, string> = {
  birnbaum: "Birnbaum importance",
  criticality: "Criticality",
  fussellVesely: "Fussell–Vesely importance",
  achievementWorth: "Risk achievement worth",
  reductionWorth: "Risk reduction worth",
};
const MOST_UNITS = 150;

/**
 * The units that matter most, ranked by a measure of importance.
 *
 * @example
 * importancePlot(await importance(model), { by: ["fussellVesely", "achievementWorth"], count: 10 })
 */
export function importancePlot(importances: readonly Importance[] | Frame, options: ImportancePlotOptions = {}): Plot {
  checkPlotOptions("importancePlot", options, ["by", "count", "xScale"]);
  const rows = rowsToPlot(importances);
  columnNamed("the column of units", "unit", rows);
  const known = Object.keys(TITLES) as ImportanceMeasure[];
  const measures = [options.by ?? "criticality"].flat().map((name) => checkChoice("by", name, known));
  if (measures.length === 0) refuse("by", "one or more measures", options.by);
  const absent = measures.find((measure) => rows.some((row) => Number.isNaN(numberIn(row, measure))));
  if (absent) throw new InputError(`these rows have no ${absent}; choose another measure`);
  const shown = rows
    .sort((a, b) => numberIn(b, measures[0]) - numberIn(a, measures[0]) || 0)
    .slice(0, checkWhole("count", options.count ?? 20, 1, MOST_UNITS));

  const { width } = panelSize(options, measures.length);
  const height = options.height ?? Math.max(48, 20 * shown.length);
  const x = categoryAxis(
    shown.map(({ unit }) => labelOf(unit)),
    { length: height, isVertical: true },
    true,
  );
  const panels = measures.map((measure) => {
    const values = shown.map((row) => numberIn(row, measure));
    const type = options.xScale ?? scaleForValues(values);
    // A unit that makes no difference has a worth of 1, and 0 by the other measures.
    const neutral = measure.endsWith("Worth") ? 1 : 0;
    const y = numberAxis(type === "log" && neutral === 0 ? values : [neutral, ...values], {
      title: TITLES[measure],
      type,
      length: width,
    });
    const stems = {
      data: { values: values.map((value, x) => ({ x, y: placeOn(y, value) })) },
      mark: { type: "rule", color: COLOURS[0], strokeWidth: 2, opacity: 0.4 },
      encoding: { y: { field: "x" }, x: { field: "y" }, x2: { datum: placeOn(y, neutral) } },
    };
    const traces: Trace[] = [{ name: "", marks: "points", points: values.map((y, x) => ({ x, y })) }];
    return { traces, x, y, width, height, isTurned: true, ground: [stems] };
  });
  return figure(panels, {
    title: options.title,
    description: "Importance of units",
    notes: shown.length < rows.length ? [`The top ${shown.length} of ${rows.length} units.`] : [],
  });
}
