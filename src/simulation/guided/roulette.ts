import type { Random } from "../../math/random.js";
import type { Fork } from "./fork.js";

/** A path is safe until it is worth less than the target over this. */
const LENIENCE = 2;
/** A round before a survey rests on an older forecast, so it is gentler. */
const EARLY = { margin: 1.5, leastSurvival: 0.1 };

/** Ends most of the paths that are worth little, and gives their weight to those that survive. */
export class Roulette {
  constructor(
    private readonly random: Random,
    private readonly leastSurvival: number,
  ) {}

  /** `worth` is per unit of weight. */
  spares(fork: Fork, worth: number): boolean {
    return this.spin(fork, worth, this.leastSurvival);
  }

  /** Most paths are worth little once a repair has ended. This saves the survey that would find it out. */
  sparesEarly(fork: Fork, worth: number): boolean {
    return this.spin(fork, EARLY.margin * worth, Math.max(EARLY.leastSurvival, this.leastSurvival));
  }

  private spin(fork: Fork, worth: number, leastSurvival: number): boolean {
    const survival = Math.max(leastSurvival, (LENIENCE * fork.weight * worth) / fork.target);
    if (survival >= 1) return true;
    fork.weight /= survival;
    return this.random.uniform() < survival;
  }
}
