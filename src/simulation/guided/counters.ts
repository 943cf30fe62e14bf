import type { CompiledModel } from "../../model/compile.js";
import { Corrections } from "./forecast/corrections.js";
import { seriesPartsOf } from "./series-parts.js";

/** Where the guided sampler keeps each of its sums. Those of the corrections come first. */
export class CounterLayout {
  readonly regenerations: number;
  /** Replications that passed their allowance. */
  readonly overruns: number;
  readonly size: number;
  private readonly byPart: number;
  private readonly byGroup: number;

  constructor(model: CompiledModel) {
    const groupCount = model.groups.length;
    this.regenerations = new Corrections(groupCount).sumCount;
    this.overruns = this.regenerations + 1;
    this.byGroup = this.overruns + 1;
    this.byPart = this.byGroup + 2 * groupCount;
    this.size = this.byPart + seriesPartsOf(model).length;
  }

  /** What the first pilot forecast for a part of a series system. */
  partForecast(part: number): number {
    return this.byPart + part;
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
