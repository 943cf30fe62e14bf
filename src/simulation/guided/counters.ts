import { Corrections } from "./forecast/corrections.js";

/** Where the guided sampler keeps each of its sums. Those of the corrections come first. */
export class CounterLayout {
  readonly regenerations: number;
  /** Replications that passed their allowance. */
  readonly overruns: number;
  readonly size: number;
  private readonly byGroup: number;

  constructor(groupCount: number) {
    this.regenerations = new Corrections(groupCount).sumCount;
    this.overruns = this.regenerations + 1;
    this.byGroup = this.overruns + 1;
    this.size = this.byGroup + 2 * groupCount;
  }

  /** The summed weight of the branches that left a regeneration state by a failure in this group. */
  firstFailureWeight(group: number): number {
    return this.byGroup + 2 * group;
  }

  /** And what they scored. */
  firstFailureScore(group: number): number {
    return this.byGroup + 2 * group + 1;
  }
}
