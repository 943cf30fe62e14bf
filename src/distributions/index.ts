export { exponential } from "./exponential.js";
export { fixed } from "./fixed.js";
export { type DistributionFunctions, functionsOf } from "./functions.js";
export { gamma } from "./gamma.js";
export { lognormal } from "./lognormal.js";
export type { Distribution } from "./types.js";
export { rayleigh, weibull } from "./weibull.js";
