import { LimitError } from "../../core/errors.js";

/** Nodes in one table. With their index they take 20 bytes each. */
const MAX_NODES = 2 ** 25;

const FIELDS = 4;
const [LEVEL, LOW, HIGH, NEXT_IN_BUCKET] = [0, 1, 2, 3];
const FIRST_CAPACITY = 16;

/** The level of the terminal, below that of every variable. */
export const BOTTOM = 2 ** 30 - 1;

/**
 * Pairs of nearby edges get nearby hashes. An operation meets nodes in much the order in which they were made, and
 * most of its time is spent waiting for memory.
 */
export function hashPair(a: number, b: number): number {
  const tile = Math.imul(Math.imul(a >> 5, 0x9e3779b1) + (b >> 5), 0x85ebca6b);
  return ((tile ^ (tile >>> 15)) + (a & 31) + 33 * (b & 31)) | 0;
}

/** Hash tables are a power of two in size, so that a mask picks the slot. */
export const tableSizeFor = (entries: number): number => 2 ** Math.ceil(Math.log2(entries));

/** Holds each triple (level, low, high) once. Node 0 is the terminal, and a node comes after those it points to. */
export class NodeTable {
  size = 1;
  private capacity = FIRST_CAPACITY;
  private fields = new Int32Array(FIELDS * FIRST_CAPACITY);
  private buckets = new Int32Array(FIRST_CAPACITY);

  constructor() {
    this.fields[LEVEL] = BOTTOM;
  }

  level(node: number): number {
    return this.fields[FIELDS * node + LEVEL];
  }

  low(node: number): number {
    return this.fields[FIELDS * node + LOW];
  }

  high(node: number): number {
    return this.fields[FIELDS * node + HIGH];
  }

  /** `low` and `high` are edges: twice a node's number, plus a flag. */
  intern(level: number, low: number, high: number): number {
    if (this.size === this.capacity) this.grow();
    const { fields, buckets, size } = this;
    const bucket = (hashPair(low, high) + level) & (this.capacity - 1);
    // Nothing points to the newest node yet, which saves many a search through memory.
    if (low >> 1 !== size - 1 && high >> 1 !== size - 1) {
      for (let node = buckets[bucket]; node !== 0; node = fields[FIELDS * node + NEXT_IN_BUCKET]) {
        const at = FIELDS * node;
        if (fields[at + LOW] === low && fields[at + HIGH] === high && fields[at + LEVEL] === level) return node;
      }
    }
    fields[FIELDS * size + LEVEL] = level;
    fields[FIELDS * size + LOW] = low;
    fields[FIELDS * size + HIGH] = high;
    fields[FIELDS * size + NEXT_IN_BUCKET] = buckets[bucket];
    buckets[bucket] = size;
    return this.size++;
  }

  private grow(): void {
    if (this.capacity >= MAX_NODES) throw new LimitError(`the decision diagram needs more than ${MAX_NODES} nodes`);
    const capacity = Math.min(MAX_NODES, 4 * this.capacity);
    const fields = new Int32Array(FIELDS * capacity);
    const buckets = new Int32Array(capacity);
    fields.set(this.fields);
    for (let node = 1, at = FIELDS; node < this.size; node++, at += FIELDS) {
      const bucket = (hashPair(fields[at + LOW], fields[at + HIGH]) + fields[at + LEVEL]) & (capacity - 1);
      fields[at + NEXT_IN_BUCKET] = buckets[bucket];
      buckets[bucket] = node;
    }
    this.capacity = capacity;
    this.fields = fields;
    this.buckets = buckets;
  }
}
