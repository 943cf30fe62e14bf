export { toDataFrame } from "./danfo.js";
export type { Rows } from "./frames.js";
export { type LifeDataInput, toLifeData } from "./life-data/convert.js";
export type { LifeDataOptions, ReadLifeDataOptions, RepairHistoriesOptions } from "./life-data/options.js";
export { readLifeData, readRepairHistories } from "./life-data/read.js";
export { type RepairHistoriesInput, toRepairHistories } from "./life-data/repairs.js";
export type { LifeData, RepairHistories } from "./life-data/types.js";
export { type ReadModelOptions, readModel, writeModel } from "./model-file.js";
export { writeRows } from "./rows-file.js";
