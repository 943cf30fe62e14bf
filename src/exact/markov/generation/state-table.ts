import { MAX_STATES } from "../limits.js";
import type { State } from "./state.js";

const EMPTY = -1;
/** Bounds the memory that states of very many kinds take. */
const MOST_WORDS = 1e8;

/** Numbers states in the order that they are added: a hash table over their codes, which lie end to end. */
export class StateTable {
  private codes = new Int32Array(1024);
  private readonly starts = [0];
  private readonly hashes: number[] = [];
  private buckets = new Int32Array(64).fill(EMPTY);
  // What the last `find` learnt, for `add`.
  private end = 0;
  private hash = 0;

  get size(): number {
    return this.hashes.length;
  }

  get isFull(): boolean {
    return this.size === MAX_STATES || this.starts[this.size] > MOST_WORDS;
  }

  codeOf(index: number): Int32Array {
    return this.codes.subarray(this.starts[index], this.starts[index + 1]);
  }

  /** The state's number, or −1. */
  find(state: State): number {
    const from = this.starts[this.size];
    if (from + state.longestCode > this.codes.length) {
      const old = this.codes;
      this.codes = new Int32Array(2 * (from + state.longestCode));
      this.codes.set(old);
    }
    const { codes, buckets } = this;
    this.end = state.encode(codes, from);
    let hash = 0;
    for (let i = from; i < this.end; i++) {
      hash = Math.imul(hash ^ codes[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.hash = hash >>> 2;
    for (let probe = this.hash; ; probe++) {
      const index = buckets[probe & (buckets.length - 1)];
      if (index === EMPTY || (this.hashes[index] === this.hash && this.matches(index, from))) return index;
    }
  }

  /** Adds the state that `find` has just missed, and returns its number. */
  add(): number {
    this.starts.push(this.end);
    const index = this.hashes.push(this.hash) - 1;
    if (2 * this.size > this.buckets.length) {
      this.buckets = new Int32Array(4 * this.buckets.length).fill(EMPTY);
      for (let earlier = 0; earlier < index; earlier++) this.insert(earlier);
    }
    this.insert(index);
    return index;
  }

  private insert(index: number): void {
    const mask = this.buckets.length - 1;
    let probe = this.hashes[index];
    while (this.buckets[probe & mask] !== EMPTY) probe++;
    this.buckets[probe & mask] = index;
  }

  private matches(index: number, from: number): boolean {
    const { codes } = this;
    const start = this.starts[index];
    const length = this.end - from;
    if (this.starts[index + 1] - start !== length) return false;
    for (let i = 0; i < length; i++) if (codes[start + i] !== codes[from + i]) return false;
    return true;
  }
}
