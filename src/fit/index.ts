export { empiricalSurvival } from "./empirical.js";
export { type FitOptions, fit } from "./fit.js";
export { bLife, reliabilityAt } from "./predict.js";
export type { EmpiricalSurvival, Family, FamilyFit, Fit, LifetimeFit } from "./types.js";
