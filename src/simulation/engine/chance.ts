import type { Random } from "../../math/random.js";

/** Decides what the rules leave to chance at an instant: coverage, detection, and whether a dependency acts. */
export class Chance {
  /** Decides in place of the random stream. The Markov generator sets it, to take each way in turn. */
  script: { decide(probability: number): boolean } | undefined;

  constructor(private readonly random: Random) {}

  happens(probability: number): boolean {
    if (probability === 1) return true;
    return this.script ? this.script.decide(probability) : this.random.uniform() < probability;
  }
}
