export { spaced } from "./points.js";
export { sweep } from "./sweep.js";
export type { SweepMeasure, SweepOptions, SweepResult } from "./types.js";
