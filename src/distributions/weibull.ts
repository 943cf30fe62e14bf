import { checkOptionNames, checkPositive, refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { logFactorial } from "../math/gamma.js";
import { GammaVariate } from "../math/gamma-variate.js";
import { logRatio } from "../math/logarithms.js";
import type { Random } from "../math/random.js";
import { ContinuousLaw, densityAtStart } from "./continuous.js";
import { build, type Definition, positive, SHAPE } from "./definition.js";
import { DelayedLaw } from "./delayed.js";
import { ExponentialLaw } from "./exponential.js";
import { LogWeibull } from "./extreme-value.js";
import { FITTED_SCALE, FITTED_SHAPE } from "./fitting.js";
import type { Residual } from "./types.js";

export type Weibull = { family: "weibull"; shape: number; scale: number; threshold?: number };

/**
 * The Weibull distribution: R(t) = exp(−(t / scale)^shape). A shape above 1 is wear; one below 1 is early failure.
 * Its `mean` may stand for the scale. With a `threshold`, nothing fails before that time, and t counts from it.
 *
 * @example
 * weibull({ shape: 2, scale: 1128 });
 * weibull({ shape: 2, mean: 1000 });
 * weibull({ shape: 1.6, scale: 64, threshold: 15 });
 */
export function weibull(
  parameters:
    | { shape: number; scale: number; threshold?: number }
    | { shape: number; mean: number; threshold?: number },
): Weibull {
  checkOptionNames("weibull", parameters, ["shape", "scale", "mean", "threshold"]);
  const { mean, ...rest } = parameters as { mean?: number; scale?: number };
  if (mean === undefined) return build(WEIBULL, rest);
  if (rest.scale !== undefined) throw new InputError("weibull takes a scale or a mean, and not both");
  const { shape, threshold = 0 } = build(WEIBULL, { ...rest, scale: 1 });
  if (checkPositive("mean", mean) <= threshold) refuse("mean", `above the threshold, ${threshold}`, mean);
  return build(WEIBULL, { ...rest, scale: (mean - threshold) / Math.exp(logFactorial(1 / shape)) });
}

/**
 * The Rayleigh distribution, whose hazard is `slope` · t. It is the Weibull of shape 2 and scale √(2 / slope).
 *
 * @example
 * rayleigh({ slope: 1.57e-6 });
 */
export function rayleigh(parameters: { slope: number }): Weibull {
  checkOptionNames("rayleigh", parameters, ["slope"]);
  return weibull({ shape: 2, scale: Math.sqrt(2 / checkPositive("slope", parameters.slope)) });
}

export const WEIBULL: Definition<Weibull> = {
  family: "weibull",
  description: "Survival is exp(−(t / scale)^shape).",
  parameters: {
    shape: SHAPE,
    scale: positive("The time by which 63.2% have ended."),
    threshold: {
      range: "nonNegative",
      isOptional: true,
      description: "Nothing ends before this time, and t counts from it. Default 0.",
    },
  },
  law({ shape, scale, threshold }) {
    const law = shape === 1 ? new ExponentialLaw(1 / scale, scale) : new WeibullLaw(shape, scale);
    return threshold ? new DelayedLaw(law, threshold) : law;
  },
  fitting: {
    member: (level, steepness) => new LogWeibull(level, steepness),
    parameters: { shape: FITTED_SHAPE, scale: FITTED_SCALE },
  },
};

class WeibullLaw extends ContinuousLaw {
  readonly mean: number;

  constructor(
    private readonly shape: number,
    private readonly scale: number,
  ) {
    super();
    this.mean = scale * Math.exp(logFactorial(1 / shape));
  }

  logDensity(time: number): number {
    const { shape, scale } = this;
    if (time <= 0) return Math.log(densityAtStart(time, shape, scale));
    if (time === Infinity) return -Infinity;
    return Math.log(shape / scale) + (shape - 1) * logRatio(time, scale) + this.logSurvival(time);
  }

  logSurvival(time: number): number {
    if (time <= 0) return 0;
    const scaled = time / this.scale;
    return this.shape === 2 ? -scaled * scaled : -(scaled ** this.shape);
  }

  inverseLogSurvival(logSurvival: number): number {
    return this.timeAt(0 - logSurvival);
  }

  hazard(time: number): number {
    const { shape, scale } = this;
    if (time <= 0) return densityAtStart(time, shape, scale);
    const scaled = time / scale;
    return (shape / scale) * (shape === 2 ? scaled : quickPower(scaled, shape - 1));
  }

  sample(random: Random): number {
    return this.timeAt(random.exponential());
  }

  sampleLengthBiased(random: Random): number {
    return this.scale * new GammaVariate(1 + 1 / this.shape).draw(random) ** (1 / this.shape);
  }

  override residualLife(age: number, exposure: number): number {
    if (age === 0) return this.timeAt(exposure);
    const residual = { age, exposure, life: 0 };
    this.findResidual(residual);
    return residual.life;
  }

  /** Its powers are written out, because a call that V8 does not inline would box its numbers. */
  override findResidual(residual: Residual): void {
    const { shape, scale } = this;
    const { age, exposure } = residual;
    const scaled = age / scale;
    if (exposure === 0 || exposure === Infinity) residual.life = exposure;
    else if (shape === 2) residual.life = (scale * exposure) / (Math.sqrt(scaled * scaled + exposure) + scaled);
    else {
      const spent = Math.exp(shape * Math.log(scaled));
      residual.life =
        exposure > spent
          ? scale * Math.exp(Math.log(spent + exposure) / shape) - age
          : age * Math.expm1(Math.log1p(exposure / spent) / shape);
    }
  }

  private timeAt(cumulativeHazard: number): number {
    const { shape } = this;
    return this.scale * (shape === 2 ? Math.sqrt(cumulativeHazard) : quickPower(cumulativeHazard, 1 / shape));
  }
}

/** Quicker than `**`, and within 2e-13 of it over the whole range of numbers. */
function quickPower(base: number, exponent: number): number {
  return Math.exp(exponent * Math.log(base));
}
