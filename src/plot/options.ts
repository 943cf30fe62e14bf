import { checkChoice, checkOptionNames, checkWhole, refuse } from "../core/checks.js";

/** Options that every plot takes. */
export interface PlotOptions {
  title?: string;
  /** Of the plotting area, in pixels; of each panel, if there are several. */
  width?: number;
  height?: number;
}

export type ScaleType = "linear" | "log";

/** Options of the plots with two axes. */
export interface AxisOptions extends PlotOptions {
  xTitle?: string;
  yTitle?: string;
  /** Default: `log` where the values span decades. */
  xScale?: ScaleType;
  yScale?: ScaleType;
}

export const AXIS_OPTION_NAMES = ["xTitle", "yTitle", "xScale", "yScale"] as const;

const SMALLEST_SIDE = 40;
const LARGEST_SIDE = 4000;

/** Checks the options that plots share, and the names of the caller's own. */
export function checkPlotOptions(caller: string, options: PlotOptions, ownNames: readonly string[]): void {
  checkOptionNames(caller, options, [...ownNames, "title", "width", "height"]);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (name === "width" || name === "height") checkWhole(name, value, SMALLEST_SIDE, LARGEST_SIDE);
    if (/^(.Scale|scale)$/.test(name)) checkChoice(name, value, ["linear", "log"]);
    if (/title$/i.test(name) && typeof value !== "string") refuse(name, "text", value);
  }
}
