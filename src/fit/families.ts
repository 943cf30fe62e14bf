import type { Fitting, Member, Parameter } from "../distributions/fitting.js";
import { DEFINITIONS } from "../distributions/table.js";
import type { Distribution } from "../distributions/types.js";
import type { DefaultFamily, Family } from "./types.js";

/** A family that has one scale and at most one shape, and whose definition says how it is fitted. */
export type SimpleFamily = Exclude<Family, "weibull3" | "weibullMixture">;

export const FITTINGS = Object.fromEntries(
  Object.values(DEFINITIONS).flatMap(({ family, fitting }) => (fitting ? [[family, fitting]] : [])),
) as Record<SimpleFamily, Fitting>;

/** In the order that settles a tie. */
export const FAMILY_NAMES = [...Object.keys(FITTINGS), "weibull3", "weibullMixture"] as Family[];
export const DEFAULT_FAMILIES: DefaultFamily[] = ["exponential", "weibull", "gamma", "lognormal"];

/** Whether the family describes positive times by a scale and at most one shape, as OIS and the laws of stress need. */
export function isScaleFamily(family: Family): family is SimpleFamily {
  return family in FITTINGS && family !== "normal";
}

/** A family as a function of a few unbounded coordinates. */
export interface Form {
  family: Family;
  memberAt(point: readonly number[]): Member;
  /** Those that are estimated. */
  parameters: Record<string, Parameter>;
  distributionOf(values: Record<string, number>): Distribution;
}

/** The coordinates are the level and, if a shape is estimated, ln(steepness). `shape` fixes the Weibull's. */
export function formOf(family: SimpleFamily, shape?: number): Form {
  const { member, parameters } = FITTINGS[family];
  const fixed = shape === undefined ? {} : { shape };
  return {
    family,
    memberAt: ([level, logSteepness = 0]) => member(level, shape ?? Math.exp(logSteepness)),
    parameters: shape === undefined ? parameters : { scale: parameters.scale },
    distributionOf: (values) => ({ family, ...fixed, ...values }) as Distribution,
  };
}
