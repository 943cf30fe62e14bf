import { asText, type Spec } from "./spec.js";
import { COLOURS } from "./theme.js";
import type { Trace } from "./trace.js";

/** How one series looks, in every panel. */
export interface Look {
  name: string;
  colour: string;
  dash: number[];
  isJoined: boolean;
}

export interface Legend {
  looks: readonly Look[];
  title?: string;
  isHidden?: boolean;
}

export const DASHES = [
  [1, 0],
  [7, 3],
  [2, 2],
  [8, 3, 2, 3],
];

/** A legend has one symbol size, which must suit a line, so its dot is a path that fills a third of the space. */
const DOT = "M-0.3,0 A0.3,0.3 0 1 0 0.3,0 A0.3,0.3 0 1 0 -0.3,0 Z";

/** Looks for the traces, in order of first appearance. When the colours run out they return with another dash. */
export function looksOf(traces: readonly Trace[]): Look[] {
  const marksByName = new Map(traces.map(({ name, marks }) => [name, marks]));
  return [...marksByName].map(([name, marks], index) => ({
    name,
    colour: COLOURS[index % COLOURS.length],
    dash: DASHES[Math.floor(index / COLOURS.length) % DASHES.length],
    isJoined: marks !== "points",
  }));
}

/** The channel that gives each series its colour or its dash. */
export function seriesChannel(legend: Legend, property: "colour" | "dash"): Spec {
  const { looks } = legend;
  const scale = { domain: looks.map(({ name }) => asText(name)), range: looks.map((look) => look[property]) };
  return { field: "series", type: "nominal", scale, legend: legendSpec(legend) };
}

/** The legend draws each series as the panel does. An unnamed series has none. */
function legendSpec({ looks, title, isHidden }: Legend): Spec | null {
  if (isHidden || looks.every(({ name }) => name === "")) return null;
  const each = (pick: (look: Look) => unknown) => ({ expr: `${JSON.stringify(looks.map(pick))}[datum.index]` });
  return {
    title: title ?? null,
    symbolType: each(({ isJoined }) => (isJoined ? "stroke" : DOT)),
    symbolSize: 300,
    symbolDash: each(({ dash }) => dash),
    symbolFillColor: each(({ colour }) => colour),
    symbolStrokeColor: each(({ colour }) => colour),
    symbolStrokeWidth: 2,
    symbolOpacity: 1,
    rowPadding: 0,
  };
}
