import type { Random } from "../math/random.js";
import { ContinuousLaw } from "./continuous.js";
import type { Law } from "./types.js";

/** A duration that starts to run only at a threshold. */
export class DelayedLaw extends ContinuousLaw {
  readonly mean: number;

  constructor(
    private readonly rest: Law,
    private readonly threshold: number,
  ) {
    super();
    this.mean = threshold + rest.mean;
  }

  logDensity(time: number): number {
    return this.rest.logDensity(time - this.threshold);
  }

  logSurvival(time: number): number {
    return this.rest.logSurvival(time - this.threshold);
  }

  inverseLogSurvival(logSurvival: number): number {
    return this.threshold + this.rest.inverseLogSurvival(logSurvival);
  }

  hazard(time: number): number {
    return this.rest.hazard(time - this.threshold);
  }

  sample(random: Random): number {
    return this.threshold + this.rest.sample(random);
  }

  sampleLengthBiased(random: Random): number {
    const { rest, threshold } = this;
    return (
      threshold + (random.uniform() * this.mean < threshold ? rest.sample(random) : rest.sampleLengthBiased(random))
    );
  }

  override residualLife(age: number, exposure: number): number {
    const wait = this.threshold - age;
    return Math.max(0, wait) + this.rest.residualLife(Math.max(0, -wait), exposure);
  }
}
