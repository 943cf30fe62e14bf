import { checkChoice, checkOptionNames, refuse } from "../core/checks.js";
import { LimitError } from "../core/errors.js";
import { formatNumber } from "../display/numbers.js";
import { shorten } from "../display/values.js";
import type { Sequences } from "../exact/sequences.js";
import { type Path, placeForks } from "./event-tree-columns.js";
import { arrange } from "./figure.js";
import { checkPlotOptions } from "./options.js";
import type { Plot } from "./plot.js";
import type { Spec } from "./spec.js";
import { textWidth } from "./text-width.js";

export interface EventTreePlotOptions {
  title?: string;
  /** Whose tree to draw. Default: all of them, one below another. */
  initiatingEvent?: string;
}

type Style = "heading" | "state" | "end" | "impossible";

const MOST_PATHS = 300;
const [ROW, GAP, FONT_SIZE, LONGEST_NAME] = [24, 14, 11, 24];
const INK = "#333333";
const STYLES: Record<Style, Spec> = {
  heading: { fontWeight: "bold", color: "black" },
  state: { fontSize: 10, color: "#555555" },
  end: { color: "black" },
  impossible: { color: "#8a8a8a" },
};

/**
 * Event trees as they are usually drawn: a column for each functional event, and a row for each path.
 *
 * @example
 * eventTreePlot(await sequences(await readEventTrees("models/leak.xml")));
 */
export function eventTreePlot(result: Sequences, options: EventTreePlotOptions = {}): Plot {
  checkOptionNames("eventTreePlot", options, ["title", "initiatingEvent"]);
  checkPlotOptions("eventTreePlot", options, ["initiatingEvent"]);
  if (!Array.isArray(result?.paths)) refuse("the subject of eventTreePlot", "a result of sequences", result);
  const all = [...new Set(result.paths.map(({ initiatingEvent }) => initiatingEvent))];
  const chosen =
    options.initiatingEvent === undefined ? all : [checkChoice("initiatingEvent", options.initiatingEvent, all)];
  const paths = result.paths.filter(({ initiatingEvent }) => chosen.includes(initiatingEvent));
  if (paths.length > MOST_PATHS) {
    const hint = chosen.length > 1 ? "; choose an initiatingEvent" : "";
    throw new LimitError(`a drawing holds at most ${MOST_PATHS} paths, got ${paths.length}${hint}`);
  }
  const drawing = new Drawing();
  for (const name of chosen) {
    const values = result.sequences.filter(({ initiatingEvent }) => initiatingEvent === name);
    drawing.addTree(
      paths.filter(({ initiatingEvent }) => initiatingEvent === name),
      new Map(values.map(({ sequence, value }) => [sequence, value])),
    );
  }
  const notes = [
    "Probabilities are given the initiating event. Where paths share a sequence, the figure is for all of them.",
  ];
  return arrange([drawing.view()], {
    title: options.title,
    description: "Event tree",
    notes: drawing.hasShared ? notes : [],
  });
}

const widthOf = (texts: readonly string[]) =>
  2 * GAP + Math.max(...texts.map((text) => textWidth(shorten(text, LONGEST_NAME), FONT_SIZE) * 1.1));

class Drawing {
  hasShared = false;
  private readonly wires: object[] = [];
  private readonly guides: object[] = [];
  private readonly texts: { x: number; y: number; text: string; style: Style }[] = [];
  private width = 0;
  private height = 0;

  addTree(paths: readonly Path[], values: Map<string, number>): void {
    const { columns, places } = placeForks(paths);
    const counts = new Map<string, number>();
    for (const { sequence } of paths) counts.set(sequence, (counts.get(sequence) ?? 0) + 1);
    const figures = paths.map(({ sequence }) => {
      const count = counts.get(sequence) as number;
      this.hasShared ||= count > 1;
      return formatNumber(values.get(sequence) as number, 4) + (count > 1 ? ` (${count} paths)` : "");
    });
    const cells = [
      [paths[0].initiatingEvent],
      ...columns.map((forks) => [forks[0].functionalEvent, ...forks.map(({ state }) => state)]),
      ["Sequence", ...counts.keys()],
      ["Probability", ...figures],
    ];
    const top = this.height + (this.height > 0 ? ROW : 0) + ROW / 2;
    const rowAt = (row: number) => top + (row + 1.5) * ROW;
    const edges = [0];
    for (const texts of cells) {
      const x = edges[edges.length - 1];
      this.write(x, top, texts[0], "heading");
      if (x > 0) this.guides.push({ x, y: top - ROW / 2, x2: x, y2: rowAt(paths.length - 0.5) });
      edges.push(x + Math.ceil(widthOf(texts)));
    }
    const [endAt, figureAt, width] = edges.slice(-3);
    this.guides.push({ x: 0, y: top + ROW / 2, x2: width, y2: top + ROW / 2 });

    // A path leaves the one above it at the first fork where they differ.
    const rowOfFork: number[] = [];
    paths.forEach(({ forks, sequence }, row) => {
      const y = rowAt(row);
      const parting = row === 0 ? -1 : forks.findIndex(({ state }, i) => state !== paths[row - 1].forks[i]?.state);
      const x = parting < 0 ? 0 : edges[places[row][parting] + 1];
      if (parting >= 0) this.wires.push({ x, y: rowAt(rowOfFork[parting] ?? 0), x2: x, y2: y });
      this.wires.push({ x, y, x2: endAt, y2: y });
      for (let depth = Math.max(0, parting); depth < forks.length; depth++) {
        rowOfFork[depth] = row;
        this.write(edges[places[row][depth] + 1], y - 7, forks[depth].state, "state");
      }
      const style = values.get(sequence) === 0 ? "impossible" : "end";
      this.write(endAt, y, sequence, style);
      this.write(figureAt, y, figures[row], style);
    });
    this.width = Math.max(this.width, width);
    this.height = rowAt(paths.length - 0.5);
  }

  view(): Spec {
    const pixels = (field: string) => ({ field, type: "quantitative", scale: null, axis: null });
    const layer = (values: readonly object[], mark: Spec, encoding: Spec) => ({
      data: { values },
      mark: { ...mark, xOffset: 0.5, yOffset: 0.5, ...(mark.type === "rule" && { x2Offset: 0.5, y2Offset: 0.5 }) },
      encoding: { x: pixels("x"), y: pixels("y"), ...encoding },
    });
    const ends = { x2: { field: "x2" }, y2: { field: "y2" } };
    const layers = [
      layer(this.guides, { type: "rule", color: "#dddddd" }, ends),
      layer(this.wires, { type: "rule", color: INK, strokeCap: "square" }, ends),
      ...Object.entries(STYLES).map(([name, look]) =>
        layer(
          this.texts.filter(({ style }) => style === name),
          { type: "text", align: "left", fontSize: FONT_SIZE, ...look },
          { text: { field: "text" } },
        ),
      ),
    ];
    return { width: this.width, height: this.height, layer: layers.filter(({ data }) => data.values.length > 0) };
  }

  private write(x: number, y: number, text: string, style: Style): void {
    this.texts.push({ x: x + GAP / 2, y, text: shorten(text, LONGEST_NAME), style });
  }
}
