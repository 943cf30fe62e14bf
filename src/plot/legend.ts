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

function bySeries(looks: readonly Look[], range: unknown[]): Spec {
  return { field: "series", type: "nominal", scale: { domain: looks.map(({ name }) => asText(name)), range } };
}

/** The colour channel. Its legend draws each series as the panel does; an unnamed series has none. */
export function colourChannel(looks: readonly Look[], title: string | undefined): Spec {
  const colours = looks.map(({ colour }) => colour);
  const each = (values: unknown[]) => ({ expr: `${JSON.stringify(values)}[datum.index]` });
  const legend = {
    title: title ?? null,
    symbolType: each(looks.map(({ isJoined }) => (isJoined ? "stroke" : DOT))),
    symbolSize: 300,
    symbolDash: each(looks.map(({ dash }) => dash)),
    symbolFillColor: each(colours),
    symbolStrokeColor: each(colours),
    symbolStrokeWidth: 2,
    symbolOpacity: 1,
    rowPadding: 0,
    symbolLimit: looks.length,
  };
  return { ...bySeries(looks, colours), legend: looks.length === 1 && looks[0].name === "" ? null : legend };
}

export function dashChannel(looks: readonly Look[]): Spec {
  const dashes = looks.map(({ dash }) => dash);
  return { ...bySeries(looks, dashes), legend: null };
}
