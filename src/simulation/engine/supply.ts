import type { Law } from "../../distributions/types.js";
import type { Random } from "../../math/random.js";

const BLOCK = 16;
const NO_SAMPLES = new Float64Array(BLOCK);

/**
 * Samples of one law, drawn a block at a time. Take one as `samples[supply.take()]`: V8 would box a fraction that a
 * method returned, whenever it chose not to inline the call.
 */
export class Supply {
  readonly samples: Float64Array;
  private left = 0;

  constructor(
    private readonly law: Law | undefined,
    private readonly random: Random,
  ) {
    this.samples = law ? new Float64Array(BLOCK) : NO_SAMPLES;
  }

  /** The index of a new sample. */
  take(): number {
    this.left = this.peek();
    return this.left;
  }

  /** The index that `take` will give next. */
  peek(): number {
    if (this.left === 0) this.refill();
    return this.left - 1;
  }

  /** Call when the random stream is restarted. */
  discard(): void {
    this.left = 0;
  }

  private refill(): void {
    const { law, samples, random } = this;
    if (law) for (let i = 0; i < BLOCK; i++) samples[i] = law.sample(random);
    this.left = BLOCK;
  }
}
