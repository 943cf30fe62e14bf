import type { Law } from "../../distributions/types.js";
import type { Random } from "../../math/random.js";

const BLOCK = 16;

/** Samples of one law, drawn a block at a time: taking one is then too small a call to box its result on the heap. */
export class Supply {
  private readonly block = new Float64Array(BLOCK);
  private left = 0;

  constructor(
    private readonly law: Law | undefined,
    private readonly random: Random,
  ) {}

  take(): number {
    return this.block[this.next()];
  }

  /** The sample that `take` will give next. */
  peek(): number {
    if (this.left === 0) this.refill();
    return this.block[this.left - 1];
  }

  /** Call when the random stream is restarted. */
  discard(): void {
    this.left = 0;
  }

  private next(): number {
    if (this.left === 0) this.refill();
    return --this.left;
  }

  private refill(): void {
    const { law, block, random } = this;
    if (law) for (let i = 0; i < BLOCK; i++) block[i] = law.sample(random);
    this.left = BLOCK;
  }
}
