import type { Corrections } from "./corrections.js";

/** Where the guided sampler keeps each of its sums. Those of the corrections come first. */
export class CounterLayout {
  readonly calmSpells: number;
  /** Replications that passed their allowance. */
  readonly overruns: number;
  readonly size: number;
  private readonly byGroup: number;

  constructor(corrections: Corrections, groupCount: number) {
    this.calmSpells = corrections.sumCount;
    this.overruns = this.calmSpells + 1;
    this.byGroup = this.overruns + 1;
    this.size = this.byGroup + 2 * groupCount;
  }

  /** The summed weight of the branches that left a calm system by a failure in this group. */
  calmWeight(group: number): number {
    return this.byGroup + 2 * group;
  }

  /** And what they scored. */
  calmScore(group: number): number {
    return this.byGroup + 2 * group + 1;
  }
}
