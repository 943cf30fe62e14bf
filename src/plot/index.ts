export type { Row, TableOptions } from "../display/report.js";
export { type Plot, plot } from "./plot.js";
export type { Spec } from "./spec.js";
export { table } from "./table.js";
