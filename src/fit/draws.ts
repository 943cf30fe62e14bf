import { InputError } from "../core/errors.js";
import { checkDistribution } from "../distributions/law.js";
import type { Distribution } from "../distributions/types.js";
import type { Random } from "../math/random.js";
import { distributionAt } from "./family-fit.js";
import type { ConfidenceRegion } from "./region.js";

const MOST_TRIES = 100;

/**
 * A random distribution from those that a fit's data allow. Its parameters are drawn together, and follow the lopsided
 * shape of the likelihood, so that the percentiles of many draws are near the ends of the fit's own intervals.
 */
export function drawDistribution(region: ConfidenceRegion, random: Random): Distribution {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    try {
      return checkDistribution(distributionAt(region.peak, region.draw(random)));
    } catch (error) {
      // A parameter has left the range of numbers.
      if (!(error instanceof InputError)) throw error;
    }
  }
  throw new InputError(`the data say too little of the ${region.peak.family}'s parameters for them to be drawn`);
}
