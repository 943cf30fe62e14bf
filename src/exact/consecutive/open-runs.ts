/**
 * The chances that a line ends in a run of 0, 1 … k − 1 failures, as units are added to it one by one.
 *
 * Shifting all k at each unit would cost O(k), and a sliding sum would subtract and divide. So the runs are held in two
 * piles, like a queue made of two stacks: the older share one factor, and the newer are turned over every k units.
 */
export class OpenRuns {
  /** The older runs, longest first, as they stood when the piles were last turned over. */
  private readonly older: Float64Array;
  /** The sums of `older` from each place to its end. */
  private readonly olderSums: Float64Array;
  private olderFactor = 1;
  /** For each unit since then, its chance of failing, and the chance that a run may begin after it. */
  private readonly failures: Float64Array;
  private readonly openings: Float64Array;
  private newerSum = 0;
  private place = 0;

  /** Starts with a run of no failures, of this chance. */
  constructor(
    private readonly k: number,
    opening: number,
  ) {
    this.older = new Float64Array(k).fill(opening, k - 1);
    this.olderSums = new Float64Array(k + 1).fill(opening, 0, k);
    this.failures = new Float64Array(k);
    this.openings = new Float64Array(k);
  }

  get total(): number {
    return this.olderFactor * this.olderSums[this.place] + this.newerSum;
  }

  /** Lengthens every run by a failure and opens a new, empty one. Returns the chance that a run has reached k. */
  advance(failure: number, opening: number): number {
    const { place } = this;
    this.olderFactor *= failure;
    const completed = this.olderFactor * this.older[place];
    this.failures[place] = failure;
    this.openings[place] = opening;
    this.newerSum = this.newerSum * failure + opening;
    if (++this.place === this.k) this.turnOver();
    return completed;
  }

  /** The chance of each length of run, from 0 up. */
  byLength(): Float64Array {
    const chances = new Float64Array(this.k);
    let factor = 1;
    for (let length = 0; length < this.k; length++) {
      const at = this.place - 1 - length;
      chances[length] = factor * (at >= 0 ? this.openings[at] : this.older[this.k + at]);
      if (at >= 0) factor *= this.failures[at];
    }
    return chances;
  }

  private turnOver(): void {
    let factor = 1;
    for (let at = this.k - 1; at >= 0; at--) {
      this.older[at] = factor * this.openings[at];
      this.olderSums[at] = this.olderSums[at + 1] + this.older[at];
      factor *= this.failures[at];
    }
    this.olderFactor = 1;
    this.newerSum = 0;
    this.place = 0;
  }
}
