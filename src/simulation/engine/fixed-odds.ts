import type { Random } from "../../math/random.js";

/** Picks among weights that never change, in constant time on average: Chen and Asau's guide table. */
export class FixedOdds {
  /** The weights' running sums, scaled so that the last positive weight ends at their count. */
  private readonly ends: Float64Array;
  /** For each whole number, the first index that ends beyond it. */
  private readonly guides: Int32Array;

  constructor(weights: Float64Array) {
    const { length } = weights;
    const sums = weights.slice();
    for (let index = 1; index < length; index++) sums[index] += sums[index - 1];
    const sum = sums[length - 1];
    this.ends = sums.map((end) => (end < sum ? (end / sum) * length : length));
    this.guides = new Int32Array(length);
    for (let point = 0, index = 0; point < length; point++) {
      while (this.ends[index] <= point) index++;
      this.guides[point] = index;
    }
  }

  pick(random: Random): number {
    const { ends, guides } = this;
    const point = random.uniform() * ends.length;
    let index = guides[point | 0];
    while (ends[index] <= point) index++;
    return index;
  }
}
