export { strictConditional } from "./consecutive/conditional.js";
export { type CutSet, type CutSets, type CutSetsOptions, cutSets } from "./cut-sets/index.js";
export { type Importance, type ImportanceOptions, importance } from "./importance.js";
