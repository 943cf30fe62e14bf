import type { Random } from "../math/random.js";
import type { Law, Residual } from "./types.js";

/** An exposure below this share of the cumulative hazard, or a life below this share of the age, loses digits in a sum. */
const SMALL = 1e-3;

/** What follows from a continuous family's density and log survival function. */
export abstract class ContinuousLaw implements Law {
  abstract readonly mean: number;
  abstract logDensity(time: number): number;
  abstract logSurvival(time: number): number;
  abstract inverseLogSurvival(logSurvival: number): number;
  abstract hazard(time: number): number;
  abstract sample(random: Random): number;
  abstract sampleLengthBiased(random: Random): number;

  density(time: number): number {
    return Math.exp(this.logDensity(time));
  }

  cdf(time: number): number {
    return 0 - Math.expm1(this.logSurvival(time));
  }

  survival(time: number): number {
    return Math.exp(this.logSurvival(time));
  }

  quantile(probability: number): number {
    return this.inverseLogSurvival(Math.log1p(-probability));
  }

  findResidual(residual: Residual): void {
    residual.life = this.residualLife(residual.age, residual.exposure);
  }

  residualLife(age: number, exposure: number): number {
    if (age === 0) return this.inverseLogSurvival(-exposure);
    if (exposure === 0) return 0;
    const logSurvival = this.logSurvival(age);
    const first = exposure < -SMALL * logSurvival ? exposure / this.hazard(age) : Infinity;
    if (first >= SMALL * age) return this.longResidualLife(age, exposure, logSurvival);
    // One Runge–Kutta step of d(time) / d(exposure) = 1 / hazard, over which the hazard hardly changes.
    const second = exposure / this.hazard(age + first / 2);
    const third = exposure / this.hazard(age + second / 2);
    const fourth = exposure / this.hazard(age + third);
    return (first + 2 * (second + third) + fourth) / 6;
  }

  protected longResidualLife(age: number, exposure: number, logSurvival: number): number {
    return Math.max(0, this.inverseLogSurvival(logSurvival - exposure) - age);
  }
}

/** The density, which is also the hazard, at or before time 0 of a family that starts like time^(shape − 1). */
export function densityAtStart(time: number, shape: number, scale: number): number {
  if (time < 0 || shape > 1) return 0;
  return shape === 1 ? 1 / scale : Infinity;
}
