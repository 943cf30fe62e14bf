import type { Law } from "../../distributions/types.js";

/** Where the bins of a repair's law begin, in cumulative hazard. The last has a chance of 1e-19. */
const EDGES = Float64Array.from({ length: 201 }, (_, j) => (j / 16) ** 1.5);
const CHANCES = EDGES.subarray(1).map((end, j) => Math.exp(-EDGES[j]) * -Math.expm1(EDGES[j] - end));
const MOST_FACTOR = 1e3;

/** The time that a repair takes, whichever unit it is of, as lengths and their chances. */
export class RepairMix {
  private readonly bins: { length: number; chance: number }[];

  /** No repair counts for more than `longest`, as a long-tailed law has no exponential moment. */
  constructor(shares: { law: Law; share: number }[], longest: number) {
    this.bins = shares.flatMap(({ law, share }) =>
      Array.from(CHANCES, (chance, j) => ({
        length: Math.min(longest, law.inverseLogSurvival(-(EDGES[j] + EDGES[j + 1]) / 2)),
        chance: share * chance,
      })),
    );
  }

  /**
   * The factor a on the failure rate λ of a queue for c crews, with which it climbs when it overflows: the root above 1
   * of E exp(θ · repair) = a, where θ = λ (a − 1) / c (Sadowsky, 1991). It is 1 if the queue climbs by itself.
   */
  overflowFactor(ratePerCrew: number): number {
    let [low, high] = [1, MOST_FACTOR];
    while (high > 1.002 * low) {
      const factor = Math.sqrt(low * high);
      const tilt = ratePerCrew * (factor - 1);
      const mean = this.bins.reduce((sum, { length, chance }) => sum + chance * Math.exp(tilt * length), 0);
      if (mean < factor) low = factor;
      else high = factor;
    }
    return low;
  }
}
