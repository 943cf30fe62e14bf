import type { Spec } from "./spec.js";

/** Okabe and Ito's colours, which people with any common colour blindness tell apart. Yellow is too faint on white. */
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

const INK = { labelColor: "black", titleColor: "black" };
const GUIDE = { ...INK, labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal" };

/** Plots bring their own white ground. They name every ink too, or JupyterLab's dark theme would make the text white. */
export const THEME: Spec = {
  background: "white",
  padding: 10,
  font: "Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif",
  view: { continuousWidth: 480, continuousHeight: 280, stroke: null },
  mark: { color: COLOURS[0] },
  range: { category: COLOURS, heatmap: { scheme: "viridis" }, ramp: { scheme: "viridis" } },
  title: { color: "black", anchor: "start", fontSize: 14, subtitleColor: "#555", subtitleFontSize: 11, offset: 10 },
  axis: { ...GUIDE, domainColor: "#888", tickColor: "#888", titlePadding: 8, gridColor: "#e8e8e8" },
  legend: { ...GUIDE, labelLimit: 320 },
  header: { ...INK, labelFontSize: 12, titleFontSize: 12 },
};
