export { type LifeDataInput, toLifeData } from "./life-data/convert.js";
export type { LifeDataOptions, ReadLifeDataOptions } from "./life-data/options.js";
export { readLifeData } from "./life-data/read.js";
export type { LifeData, LifeDataReading } from "./life-data/types.js";
export { type ReadModelOptions, readModel, writeModel } from "./model-file.js";
