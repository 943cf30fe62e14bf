import { checkChoice, checkOptionNames, refuse } from "../core/checks.js";
import { build } from "./definition.js";
import type { Mixture } from "./mixture.js";
import { DEFINITIONS } from "./table.js";
import type { Distribution, Law } from "./types.js";

/** The functions of a distribution that has been checked. A Weibull or gamma of shape 1 gets the exponential's. */
export function lawOf(distribution: Distribution): Law {
  return DEFINITIONS[distribution.family].law(distribution, lawOf);
}

export function checkDistribution(distribution: Distribution): Distribution {
  if (typeof distribution !== "object" || distribution === null) refuse("a distribution", "an object", distribution);
  const { family, ...parameters } = distribution;
  const families = Object.keys(DEFINITIONS) as Distribution["family"][];
  return build(DEFINITIONS[checkChoice("family", family, families)], parameters, checkDistribution);
}

/**
 * A population of several kinds: a share `weight` of the units has each part's distribution. The weights add up to 1.
 *
 * @example
 * mixture({
 *   parts: [
 *     { weight: 0.1, distribution: weibull({ shape: 0.8, scale: 50 }) },
 *     { weight: 0.9, distribution: weibull({ shape: 3, scale: 9000 }) },
 *   ],
 * });
 */
export function mixture(parameters: { parts: Mixture["parts"] }): Mixture {
  checkOptionNames("mixture", parameters, ["parts"]);
  return checkDistribution({ family: "mixture", parts: parameters.parts }) as Mixture;
}
