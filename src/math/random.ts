import seedrandom from "seedrandom";
import { EXPONENTIAL, HALF_NORMAL, LAYERS } from "./ziggurat.js";

const TWO_TO_THE_26 = 2 ** 26;
const TWO_TO_THE_MINUS_52 = 2 ** -52;
const BLOCK = 128;

const MOST_KEPT = 16;
/** Seeding takes longer than building a small engine, and every engine begins with the same few streams. */
const firstStates = new Map<string, number[]>();

function firstStateOf(name: string): number[] {
  const known = firstStates.get(name);
  if (known) return known;
  const source = seedrandom(name);
  const words = Array.from({ length: 4 }, () => source.int32());
  if (firstStates.size === MOST_KEPT) firstStates.clear();
  firstStates.set(name, words);
  return words;
}

/**
 * A seeded stream of random numbers: Blackman and Vigna's xoshiro128**. Numbers are made a block at a time, which keeps
 * the generator in registers and leaves methods so small that callers inline them and nothing is allocated.
 */
export class Random {
  /** For the event loop, which reads `exponentials[nextExponential()]` so that no call can box the number. */
  readonly exponentials: Float64Array = new Float64Array(BLOCK);
  private readonly state = new Int32Array(4);
  private readonly uniforms = new Float64Array(BLOCK);

  private readonly normals = new Float64Array(BLOCK);
  private uniformsLeft = 0;
  private exponentialsLeft = 0;
  private normalsLeft = 0;

  /** Streams of one seed with different names are independent. */
  constructor(seed: number, stream: number | string = 0) {
    this.restart(seed, stream);
  }

  restart(seed: number, stream: number | string): void {
    this.state.set(firstStateOf(`${seed}/${stream}`));
    this.uniformsLeft = this.exponentialsLeft = this.normalsLeft = 0;
  }

  /** Uniform on the open interval (0, 1), to 52 bits. */
  uniform(): number {
    return this.uniforms[this.nextUniform()];
  }

  /** Uniform on 0 … count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Exponential with mean 1. */
  exponential(): number {
    return this.exponentials[this.nextExponential()];
  }

  /** Standard normal. */
  normal(): number {
    return this.normals[this.nextNormal()];
  }

  private nextUniform(): number {
    if (this.uniformsLeft === 0) {
      this.fill(this.uniforms);
      this.uniformsLeft = BLOCK;
    }
    return --this.uniformsLeft;
  }

  nextExponential(): number {
    if (this.exponentialsLeft === 0) this.makeExponentials();
    return --this.exponentialsLeft;
  }

  private nextNormal(): number {
    if (this.normalsLeft === 0) this.makeNormals();
    return --this.normalsLeft;
  }

  private fill(block: Float64Array): void {
    const { state } = this;
    let first = state[0];
    let second = state[1];
    let third = state[2];
    let fourth = state[3];
    let highBits = 0;
    for (let step = 0; step < 2 * BLOCK; step++) {
      const scaled = Math.imul(second, 5);
      const bits = Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 6;
      const shifted = second << 9;
      third ^= first;
      fourth ^= second;
      second ^= third;
      first ^= fourth;
      third ^= shifted;
      fourth = (fourth << 11) | (fourth >>> 21);
      if (step & 1) block[step >> 1] = (highBits * TWO_TO_THE_26 + bits + 0.5) * TWO_TO_THE_MINUS_52;
      highBits = bits;
    }
    state[0] = first;
    state[1] = second;
    state[2] = third;
    state[3] = fourth;
  }

  private makeExponentials(): void {
    const { widths, heights, tailStart } = EXPONENTIAL;
    const block = this.exponentials;
    let count = 0;
    this.fill(block);
    for (let i = 0; i < BLOCK; i++) {
      const layer = (block[i] * LAYERS) | 0;
      const x = (block[i] * LAYERS - layer) * widths[layer];
      if (x < widths[layer + 1]) block[count++] = x;
      else if (layer === 0) block[count++] = tailStart - Math.log(this.uniform());
      else if (heights[layer] + this.uniform() * (heights[layer + 1] - heights[layer]) < Math.exp(-x))
        block[count++] = x;
    }
    this.exponentialsLeft = count;
  }

  private makeNormals(): void {
    const { widths, heights } = HALF_NORMAL;
    const block = this.normals;
    let count = 0;
    this.fill(block);
    for (let i = 0; i < BLOCK; i++) {
      const layer = (block[i] * LAYERS) | 0;
      const x = (2 * (block[i] * LAYERS - layer) - 1) * widths[layer];
      if (Math.abs(x) < widths[layer + 1]) block[count++] = x;
      else if (layer === 0) block[count++] = Math.sign(x) * this.normalTail();
      else if (heights[layer] + this.uniform() * (heights[layer + 1] - heights[layer]) < Math.exp((-x * x) / 2))
        block[count++] = x;
    }
    this.normalsLeft = count;
  }

  private normalTail(): number {
    const { tailStart } = HALF_NORMAL;
    for (;;) {
      const excess = -Math.log(this.uniform()) / tailStart;
      if (-2 * Math.log(this.uniform()) > excess * excess) return tailStart + excess;
    }
  }
}
