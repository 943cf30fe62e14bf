import { checkOptionNames, checkPositive } from "../core/checks.js";
import { IncompleteGamma } from "../math/incomplete-gamma.js";
import type { Random } from "../math/random.js";
import { ContinuousLaw, densityAtStart } from "./continuous.js";
import type { Gamma } from "./types.js";

/**
 * The gamma distribution, with density proportional to t^(shape − 1) exp(−t / scale) and mean shape · scale.
 *
 * @example
 * gamma({ shape: 3, scale: 250 });
 */
export function gamma(parameters: { shape: number; scale: number }): Gamma {
  checkOptionNames("gamma", parameters, ["shape", "scale"]);
  const { shape, scale } = parameters;
  return { family: "gamma", shape: checkPositive("shape", shape), scale: checkPositive("scale", scale) };
}

export class GammaLaw extends ContinuousLaw {
  readonly mean: number;
  private readonly standard: IncompleteGamma;
  private readonly centre: number;
  private readonly spread: number;

  constructor(
    private readonly shape: number,
    private readonly scale: number,
  ) {
    super();
    this.mean = shape * scale;
    this.standard = new IncompleteGamma(shape);
    this.centre = (shape < 1 ? shape + 1 : shape) - 1 / 3;
    this.spread = 1 / Math.sqrt(9 * this.centre);
  }

  logDensity(time: number): number {
    if (time <= 0) return Math.log(densityAtStart(time, this.shape, this.scale));
    return this.standard.logKernel(time / this.scale) - Math.log(time);
  }

  logSurvival(time: number): number {
    return time > 0 ? this.standard.logUpper(time / this.scale) : 0;
  }

  inverseLogSurvival(logSurvival: number): number {
    return this.scale * this.standard.inverseLogUpper(logSurvival);
  }

  hazard(time: number): number {
    const scaled = time / this.scale;
    return scaled > 0 ? this.standard.hazard(scaled) / this.scale : densityAtStart(time, this.shape, this.scale);
  }

  /** Marsaglia and Tsang's method (2000). A shape below 1 is drawn as shape + 1 and then shrunk. */
  sample(random: Random): number {
    const { centre, shape } = this;
    for (;;) {
      const z = random.normal();
      const root = 1 + this.spread * z;
      if (root <= 0) continue;
      const cube = root * root * root;
      const square = z * z;
      const uniform = random.uniform();
      if (
        uniform < 1 - 0.0331 * square * square ||
        Math.log(uniform) < square / 2 + centre * (1 - cube + Math.log(cube))
      ) {
        return this.scale * centre * cube * (shape < 1 ? Math.exp(-random.exponential() / shape) : 1);
      }
    }
  }
}
