export { empiricalSurvival } from "./empirical.js";
export { fit } from "./fit.js";
export type { FitOptions } from "./options.js";
export { bLife, reliabilityAt } from "./predict.js";
export { type FitRepairsOptions, fitRepairs } from "./repairs/fit-repairs.js";
export { futureFailures } from "./repairs/forecast.js";
export type { RepairFit } from "./repairs/types.js";
export type { EmpiricalSurvival, Family, FamilyFit, Fit, LifetimeFit, ModeFit } from "./types.js";
