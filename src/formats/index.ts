export { toDataFrame } from "./danfo.js";
export type { Rows } from "./frames.js";
export { type LifeDataInput, toLifeData } from "./life-data/convert.js";
export type { LifeDataOptions, ReadLifeDataOptions } from "./life-data/options.js";
export { readLifeData } from "./life-data/read.js";
export type { LifeData } from "./life-data/types.js";
export { type ReadModelOptions, readModel, writeModel } from "./model-file.js";
export { writeRows } from "./rows-file.js";
