import type { Random } from "../../math/random.js";

/**
 * The constant failure rates of all memoryless units, which need no clocks of their own. They are summed in a binary
 * tree, each node afresh from its children, so that a rate of 1e-12 is not lost to rounding when one of 1 comes and goes.
 */
export class RatePool {
  /** By unit. Call `update` after writing one. */
  readonly leaves: Float64Array;
  private readonly firstLeaf: number;
  private readonly sums: Float64Array;

  constructor(unitCount: number) {
    this.firstLeaf = 2 ** Math.ceil(Math.log2(unitCount));
    this.sums = new Float64Array(2 * this.firstLeaf);
    this.leaves = this.sums.subarray(this.firstLeaf);
  }

  get total(): number {
    return this.sums[1];
  }

  set(unit: number, rate: number): void {
    if (rate === this.leaves[unit]) return;
    this.leaves[unit] = rate;
    this.update(unit);
  }

  update(unit: number): void {
    const { sums } = this;
    let node = this.firstLeaf + unit;
    let sum = sums[node];
    for (; node > 1; node >>= 1) {
      sum += sums[node ^ 1];
      sums[node >> 1] = sum;
    }
  }

  /** A unit, with a chance in proportion to its rate. The total must be positive. */
  pick(random: Random): number {
    const { sums, firstLeaf } = this;
    for (;;) {
      let point = random.uniform() * sums[1];
      let node = 1;
      while (node < firstLeaf) {
        const left = sums[2 * node];
        const goesRight = +(point >= left);
        point -= goesRight * left;
        node = 2 * node + goesRight;
      }
      // Rounding can, very rarely, lead past the last unit that has a rate.
      if (sums[node] > 0) return node - firstLeaf;
    }
  }
}
