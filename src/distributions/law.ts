import { ExponentialLaw } from "./exponential.js";
import { FixedLaw } from "./fixed.js";
import { GammaLaw } from "./gamma.js";
import { LognormalLaw } from "./lognormal.js";
import type { Distribution, Law } from "./types.js";
import { WeibullLaw } from "./weibull.js";

/** The functions of a distribution that has been checked. A Weibull or gamma of shape 1 gets the exponential's. */
export function lawOf(distribution: Distribution): Law {
  switch (distribution.family) {
    case "exponential": {
      const { rate, mean } = distribution as { rate?: number; mean?: number };
      return new ExponentialLaw(rate ?? 1 / Number(mean), mean ?? 1 / Number(rate));
    }
    case "weibull":
    case "gamma": {
      const { family, shape, scale } = distribution;
      if (shape === 1) return new ExponentialLaw(1 / scale, scale);
      return family === "weibull" ? new WeibullLaw(shape, scale) : new GammaLaw(shape, scale);
    }
    case "lognormal":
      return new LognormalLaw(distribution.mu, distribution.sigma);
    case "fixed":
      return new FixedLaw(distribution.value);
  }
}
