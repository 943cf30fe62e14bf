import { normalHazard, normalInverseLogSurvival, normalLogDensity, normalLogSurvival } from "../math/normal.js";
import type { Random } from "../math/random.js";
import { ContinuousLaw } from "./continuous.js";
import { build, type Definition, positive } from "./definition.js";
import { FITTED_SCALE, FITTED_SHAPE, timeAt } from "./fitting.js";
import { LogLognormal } from "./lognormal.js";

export type Normal = { family: "normal"; mean: number; sd: number };

/**
 * The normal distribution, truncated at 0 so that no time is negative. `mean` and `sd` are those before the truncation,
 * which hardly matters while the mean is above three times `sd`.
 *
 * @example
 * normal({ mean: 1000, sd: 90 });
 */
export function normal(parameters: { mean: number; sd: number }): Normal {
  return build(NORMAL, parameters);
}

export const NORMAL: Definition<Normal> = {
  family: "normal",
  description: "The normal distribution, truncated at 0.",
  parameters: {
    mean: positive("The mean before truncation."),
    sd: positive("The standard deviation before truncation."),
  },
  law: ({ mean, sd }) => new TruncatedNormalLaw(mean, sd),
  fitting: {
    member: (level, steepness) => new WholeNormal(level, steepness),
    parameters: {
      mean: FITTED_SCALE,
      sd: { ...FITTED_SHAPE, value: timeAt, isLogTime: true },
    },
    start: (level, _, [least, most]) => [
      Math.sign(level) * Math.sqrt(Math.abs(level)),
      Math.log(2 / (Math.expm1(most) - Math.expm1(least))),
    ],
  },
};

/** While the logarithm of the density is this close to its value at 0, a difference of tails would lose digits. */
const NEAR_START = 0.25;

class TruncatedNormalLaw extends ContinuousLaw {
  readonly mean: number;
  /** The standard score of time 0. */
  private readonly start: number;
  private readonly logKept: number;
  private readonly nearEnd: number;

  constructor(
    private readonly centre: number,
    private readonly sd: number,
  ) {
    super();
    this.start = -centre / sd;
    this.logKept = normalLogSurvival(this.start);
    this.mean = centre + sd * normalHazard(this.start);
    this.nearEnd = (NEAR_START * sd) / Math.max(1, -this.start);
  }

  logDensity(time: number): number {
    return time < 0 ? -Infinity : normalLogDensity((time - this.centre) / this.sd) - Math.log(this.sd) - this.logKept;
  }

  logSurvival(time: number): number {
    if (time <= 0) return 0;
    if (time < this.nearEnd) return Math.log1p(-this.earlyShare(time));
    return normalLogSurvival((time - this.centre) / this.sd) - this.logKept;
  }

  inverseLogSurvival(logSurvival: number): number {
    if (logSurvival === 0) return 0;
    const rough = this.centre + this.sd * normalInverseLogSurvival(logSurvival + this.logKept);
    if (rough >= this.nearEnd) return rough;
    const share = -Math.expm1(logSurvival);
    let time = Math.min(this.nearEnd, share / this.density(0));
    for (let step = 0; step < 4; step++) time -= (this.earlyShare(time) - share) / this.density(time);
    return time;
  }

  hazard(time: number): number {
    return time < 0 ? 0 : normalHazard((time - this.centre) / this.sd) / this.sd;
  }

  sample(random: Random): number {
    for (;;) {
      const time = this.centre + this.sd * random.normal();
      if (time > 0) return time;
    }
  }

  /** Time × density is the centre's share of a normal, plus a Rayleigh above the centre and less one below it. */
  sampleLengthBiased(random: Random): number {
    const { centre, sd } = this;
    const rayleighWeight = sd * Math.exp(normalLogDensity(0));
    for (;;) {
      const isRayleigh = random.uniform() * (centre + rayleighWeight) < rayleighWeight;
      const time = centre + sd * (isRayleigh ? Math.sqrt(2 * random.exponential()) : random.normal());
      if (random.uniform() * centre < time) return time;
    }
  }

  /** The share failed, from the density's Taylor series at 0, whose terms follow Hermite's recurrence. */
  private earlyShare(time: number): number {
    const width = time / this.sd;
    let [before, term, sum] = [0, 1, 1];
    for (let n = 1; n <= 18; n++) {
      [before, term] = [term, (-width * (this.start * term + width * before)) / n];
      sum += term / (n + 1);
    }
    return this.density(0) * time * sum;
  }
}

/** The normal as it is fitted, with no truncation: a lognormal but for its score. Its `shape` is sd / reference. */
class WholeNormal extends LogLognormal {
  override readonly logScale = Math.log1p(Math.max(-1, -this.level / this.steepness));
  override readonly logMean = this.logScale;

  override logDensity(y: number): number {
    return y + super.logDensity(y);
  }

  override logHazard(y: number): number {
    return y + super.logHazard(y);
  }

  protected override score(y: number): number {
    return this.level + this.steepness * Math.expm1(y);
  }
}
