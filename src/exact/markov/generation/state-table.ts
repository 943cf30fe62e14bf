import { MAX_STATES } from "../limits.js";
import type { Snapshot } from "./layout.js";

const EMPTY = -1;
const END_OF_VALUES = -1;
/** Bounds the memory that states of very many kinds take. */
const MOST_WORDS = 1e8;

/** A list of states, each coded by how it differs from a usual one. The codes lie end to end. */
export class StateList {
  protected codes = new Int32Array(1024);
  protected readonly starts = [0];
  /** Where the code that was last written ends. */
  protected end = 0;

  constructor(private readonly usual: Int32Array) {}

  get size(): number {
    return this.starts.length - 1;
  }

  get isFull(): boolean {
    return this.size === MAX_STATES || this.starts[this.size] > MOST_WORDS;
  }

  push(state: Snapshot): void {
    this.write(state);
    this.starts.push(this.end);
  }

  read(index: number, { values, queue }: Snapshot): void {
    const { codes } = this;
    values.set(this.usual);
    while (queue.length > 0) queue.pop();
    let at = this.starts[index];
    for (; codes[at] !== END_OF_VALUES; at += 2) values[codes[at]] = codes[at + 1];
    while (++at < this.starts[index + 1]) queue.push(codes[at]);
  }

  /** Writes a code after the last, without adding it. */
  protected write({ values, queue }: Snapshot): void {
    let end = this.starts[this.size];
    const longest = end + 2 * values.length + 1 + queue.length;
    if (longest > this.codes.length) {
      const old = this.codes;
      this.codes = new Int32Array(2 * longest);
      this.codes.set(old);
    }
    const { codes, usual } = this;
    for (let at = 0; at < values.length; at++) {
      if (values[at] === usual[at]) continue;
      codes[end++] = at;
      codes[end++] = values[at];
    }
    codes[end++] = END_OF_VALUES;
    for (let i = 0; i < queue.length; i++) codes[end++] = queue[i];
    this.end = end;
  }
}

/** Numbers states in the order that they are added: a hash table over their codes. */
export class StateTable extends StateList {
  /** Pairs of a state's number and its hash, so that a probe seldom has to look elsewhere. */
  private buckets = new Int32Array(128).fill(EMPTY);
  /** What the last `find` learnt, for `add`. */
  private hash = 0;

  /** The state's number, or −1. */
  find(state: Snapshot): number {
    const from = this.starts[this.size];
    this.write(state);
    const { codes, buckets } = this;
    let hash = 0;
    for (let i = from; i < this.end; i++) {
      hash = Math.imul(hash ^ codes[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.hash = hash >>> 3;
    for (let probe = 2 * this.hash; ; probe += 2) {
      const at = probe & (buckets.length - 1);
      const index = buckets[at];
      if (index === EMPTY || (buckets[at + 1] === this.hash && this.matches(index, from))) return index;
    }
  }

  /** Adds the state that `find` has just missed, and returns its number. */
  add(): number {
    const index = this.starts.push(this.end) - 2;
    if (4 * this.size > this.buckets.length) {
      const old = this.buckets;
      this.buckets = new Int32Array(2 * old.length).fill(EMPTY);
      for (let at = 0; at < old.length; at += 2) if (old[at] !== EMPTY) this.insert(old[at], old[at + 1]);
    }
    this.insert(index, this.hash);
    return index;
  }

  private insert(index: number, hash: number): void {
    const mask = this.buckets.length - 1;
    let at = (2 * hash) & mask;
    while (this.buckets[at] !== EMPTY) at = (at + 2) & mask;
    this.buckets[at] = index;
    this.buckets[at + 1] = hash;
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
