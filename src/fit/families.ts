import type { Fitting } from "../distributions/fitting.js";
import { DEFINITIONS } from "../distributions/table.js";
import type { Family } from "./types.js";

export const FAMILIES = Object.fromEntries(
  Object.values(DEFINITIONS).flatMap(({ family, fitting }) => (fitting ? [[family, fitting]] : [])),
) as Record<Family, Fitting>;

export const FAMILY_NAMES: Family[] = ["exponential", "weibull", "gamma", "lognormal"];
