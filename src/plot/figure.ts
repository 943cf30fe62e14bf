import { LimitError } from "../core/errors.js";
import { isOnScale } from "./axis.js";
import { type Look, looksOf } from "./legend.js";
import type { PlotOptions } from "./options.js";
import { type Panel, panelSpec } from "./panel.js";
import { type Plot, plot } from "./plot.js";
import type { Spec } from "./spec.js";
import { wrapText } from "./text-width.js";
import type { Point } from "./trace.js";

/** Points in a whole figure. More are thinned, which keeps a notebook's copy of it under 200 kB. */
const POINT_BUDGET = 720;
const LEAST_POINTS_IN_TRACE = 40;
const MOST_PANELS = 24;
const MOST_SERIES = 28;

export interface Caption {
  title: string | undefined;
  /** What the reader must know to read the plot aright. */
  notes?: readonly string[];
  /** The kind of plot, for screen readers and plain text. */
  description: string;
}

export interface Figure extends Caption {
  legendTitle?: string;
  isLegendHidden?: boolean;
  looks?: readonly Look[];
}

/** The size of each of `count` panels. */
export function panelSize(options: PlotOptions, count = 1): { width: number; height: number } {
  if (count > MOST_PANELS) throw new LimitError(`a plot holds at most ${MOST_PANELS} panels, got ${count}`);
  const [width, height] = count === 1 ? [480, 280] : columnsFor(count) === 2 ? [300, 210] : [210, 170];
  return { width: options.width ?? width, height: options.height ?? height };
}

function columnsFor(count: number): number {
  return count <= 2 || count === 4 ? Math.min(count, 2) : 3;
}

/** Panels of traces, with one legend, and a note on each thing that is not drawn as usual. */
export function figure(
  panels: readonly Panel[],
  { legendTitle, isLegendHidden, looks, notes = [], ...caption }: Figure,
): Plot {
  const traces = panels.flatMap((panel) => panel.traces);
  const allLooks = looks ?? looksOf(traces);
  if (allLooks.length > MOST_SERIES) {
    throw new LimitError(`a plot holds at most ${MOST_SERIES} series, got ${allLooks.length}; try heatMap`);
  }
  const legend = { looks: allLooks, title: legendTitle, isHidden: isLegendHidden };
  const budget = shareBudget(traces.map(({ points }) => points.length));
  const views = panels.map((panel) => {
    const shown = panel.traces.map((trace) => ({
      ...trace,
      points: trace.points.filter(({ x }) => isOnScale(panel.x, x)),
    }));
    return {
      title: panel.title === panel.y.title ? undefined : panel.title,
      ...panelSpec({ ...panel, traces: shown }, legend, budget),
    };
  });
  return arrange(views, { ...caption, notes: [...notes, ...notesOn(panels)] });
}

/** The most points a trace may keep, when short traces keep all of theirs. */
function shareBudget(lengths: readonly number[]): number {
  let left = POINT_BUDGET;
  for (const [index, length] of [...lengths].sort((a, b) => a - b).entries()) {
    const share = left / (lengths.length - index);
    if (length > share) return Math.max(share, LEAST_POINTS_IN_TRACE);
    left -= length;
  }
  return POINT_BUDGET;
}

function notesOn(panels: readonly Panel[]): string[] {
  const occurs = (test: (point: Point, panel: Panel) => boolean) =>
    panels.some((panel) =>
      panel.traces.some(({ isFunction, points }) => !isFunction && points.some((point) => test(point, panel))),
    );
  const cases: [string, Parameters<typeof occurs>[0]][] = [
    ["Hollow points did not converge.", ({ y, isDoubtful }) => isDoubtful === true && !Number.isNaN(y)],
    ["An arrowhead stands for 0, which a log scale cannot show.", ({ y }, panel) => y === 0 && panel.y.isLog],
    ["An arrowhead stands for a negative value.", ({ y }, panel) => y < 0 && panel.y.isLog],
    ["An arrowhead stands for infinity.", ({ y }) => Math.abs(y) === Infinity],
    ["Points at 0 or below are off the horizontal log scale.", ({ x }, panel) => x <= 0 && panel.x.isLog],
  ];
  return cases.filter(([, test]) => occurs(test)).map(([note]) => note);
}

/** Views side by side, under a title and notes. */
export function arrange(views: readonly Spec[], { title, notes = [], description }: Caption): Plot {
  const columns = columnsFor(views.length);
  const lines = notes.length > 0 ? wrapText(notes.join(" "), Math.max(360, columns * views[0].width), 11) : [];
  if (views.length === 1) return plot({ description, ...views[0], title: heading(title ?? views[0].title, lines) });
  const concat = views.map((view) => ({
    ...view,
    title: view.title ? { text: view.title, fontSize: 12, anchor: "middle" } : undefined,
  }));
  return plot({ description, title: heading(title, lines), columns, spacing: 24, concat });
}

function heading(title: string | undefined, notes: string[]): Spec | undefined {
  if (notes.length === 0) return title ? { text: title } : undefined;
  // Vega-Lite drops the subtitle of an empty title.
  return title ? { text: title, subtitle: notes } : { text: " ", fontSize: 1, subtitle: notes };
}
