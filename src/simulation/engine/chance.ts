import type { Random } from "../../math/random.js";

/** Decides what the rules leave to chance at an instant: coverage, detection, and whether a dependency acts. */
export class Chance {
  /** Decides in place of the random stream. The Markov generator sets it, to take each way in turn. */
  script: { decide(probability: number): boolean } | undefined;

  /** While this is above 0, no outcome is drawn less often, and `ratio` gathers the likelihood ratio. */
  private least = 0;
  private ratio = 1;

  constructor(private readonly random: Random) {}

  happens(probability: number): boolean {
    if (probability === 1) return true;
    if (this.script) return this.script.decide(probability);
    if (this.least === 0 || probability === 0) return this.random.uniform() < probability;
    const biased = Math.max(this.least, Math.min(1 - this.least, probability));
    const happens = this.random.uniform() < biased;
    this.ratio *= happens ? probability / biased : (1 - probability) / (1 - biased);
    return happens;
  }

  /** Makes rare outcomes as likely as `least`, until `endBias`. */
  startBias(least: number): void {
    this.least = least;
  }

  /** Returns the likelihood ratio of what was drawn meanwhile. */
  endBias(): number {
    const { ratio } = this;
    this.least = 0;
    this.ratio = 1;
    return ratio;
  }
}
