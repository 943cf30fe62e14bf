import { checkChoice, refuse } from "../core/checks.js";
import { build } from "./definition.js";
import { DEFINITIONS } from "./table.js";
import type { Distribution, Law } from "./types.js";

/** The functions of a distribution that has been checked. A Weibull or gamma of shape 1 gets the exponential's. */
export function lawOf(distribution: Distribution): Law {
  return DEFINITIONS[distribution.family].law(distribution);
}

export function checkDistribution(distribution: Distribution): Distribution {
  if (typeof distribution !== "object" || distribution === null) refuse("a distribution", "an object", distribution);
  const { family, ...parameters } = distribution;
  const families = Object.keys(DEFINITIONS) as Distribution["family"][];
  return build(DEFINITIONS[checkChoice("family", family, families)], parameters);
}
