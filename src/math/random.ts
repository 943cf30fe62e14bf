import seedrandom from "seedrandom";

const TWO_TO_THE_26 = 2 ** 26;
const TWO_TO_THE_MINUS_32 = 2 ** -32;
const TWO_TO_THE_MINUS_52 = 2 ** -52;

/** A seeded stream of random numbers: Blackman and Vigna's xoshiro128**. */
export class Random {
  // A typed array, because V8 would box 32-bit fields that pass its small-integer range.
  private readonly state = new Int32Array(4);

  /** Streams of one seed with different names are independent. */
  constructor(seed: number, stream: number | string = 0) {
    this.restart(seed, stream);
  }

  restart(seed: number, stream: number | string): void {
    const source = seedrandom(`${seed}/${stream}`);
    for (let word = 0; word < 4; word++) this.state[word] = source.int32();
  }

  private next(): number {
    const state = this.state;
    const second = state[1];
    const scaled = Math.imul(second, 5);
    const third = state[2] ^ state[0];
    const fourth = state[3] ^ second;
    state[0] ^= fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = (fourth << 11) | (fourth >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }

  /** Uniform on the open interval (0, 1), to 52 bits. */
  uniform(): number {
    return ((this.next() >>> 6) * TWO_TO_THE_26 + (this.next() >>> 6) + 0.5) * TWO_TO_THE_MINUS_52;
  }

  /** Uniform on 0 … count − 1. */
  below(count: number): number {
    return ((this.next() >>> 0) * TWO_TO_THE_MINUS_32 * count) | 0;
  }

  /** Exponential with mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square < 1) return x * Math.sqrt((-2 * Math.log(square)) / square);
    }
  }
}
