import { toLifeData } from "../../formats/life-data/convert.js";
import type { LifeData } from "../../formats/life-data/types.js";
import { dot } from "../../math/matrix.js";
import { dataOf } from "../data.js";
import type { FamilyFit, Fit } from "../types.js";
import { Design } from "./design.js";

/** An accelerated test as one family's fit sees it. */
export interface FittedLevels {
  design: Design;
  /** For each of the design's levels, how many times faster than in use its units age. */
  accelerations: number[];
  /** The lives as they would have been in use. */
  inUse(): LifeData;
}

export function fittedLevels(fitted: Fit, { coefficients }: FamilyFit): FittedLevels | undefined {
  const { stress, at } = fitted;
  if (!stress || !at || !coefficients) return undefined;
  const design = new Design(dataOf(fitted), { stress, at });
  const slopes = design.columns.map((column, i) => coefficients[column] * design.spreads[i]);
  return {
    design,
    accelerations: design.levels.map(({ scores }) => Math.exp(dot(design.use, slopes) - dot(scores, slopes))),
    inUse: () => toLifeData({ ...design.movedTo(design.use, slopes) }),
  };
}
