const ABSENT = -1;

/** Units ordered by a key, such as the time of their next event: a binary heap that can move or drop any unit. */
export class PriorityQueue {
  size = 0;
  /** The first `size` entries are the queued units, the one with the least key first. */
  readonly units: Int32Array;
  /** The keys of `units`. The entry after the last is Infinity, so `keys[0]` is always the least key. */
  readonly keys: Float64Array;
  private readonly slotOf: Int32Array;
  /** The argument of `place`. */
  newKey = Infinity;

  constructor(unitCount: number) {
    this.units = new Int32Array(unitCount);
    this.keys = new Float64Array(unitCount + 1).fill(Infinity);
    this.slotOf = new Int32Array(unitCount).fill(ABSENT);
  }

  keyOf(unit: number): number {
    const slot = this.slotOf[unit];
    return slot === ABSENT ? Infinity : this.keys[slot];
  }

  /** A key of Infinity takes the unit out. */
  set(unit: number, key: number): void {
    this.newKey = key;
    this.place(unit);
  }

  /** `set`, for the event loop: a fraction that is passed in a field is never boxed on the heap. */
  place(unit: number): void {
    if (this.newKey === Infinity) {
      this.remove(unit);
      return;
    }
    const slot = this.slotOf[unit] === ABSENT ? this.size++ : this.slotOf[unit];
    this.keys[slot] = this.newKey;
    this.settle(unit, slot);
  }

  remove(unit: number): void {
    const slot = this.slotOf[unit];
    if (slot === ABSENT) return;
    const last = --this.size;
    this.slotOf[unit] = ABSENT;
    this.keys[slot] = this.keys[last];
    this.keys[last] = Infinity;
    if (slot < last) this.settle(this.units[last], slot);
  }

  /** Moves a unit, whose key is in `keys[start]`, up or down to where it belongs. */
  private settle(unit: number, start: number): void {
    const { units, keys, slotOf, size } = this;
    const key = keys[start];
    let slot = start;
    while (slot > 0 && keys[(slot - 1) >> 1] > key) {
      const parent = (slot - 1) >> 1;
      keys[slot] = keys[parent];
      units[slot] = units[parent];
      slotOf[units[slot]] = slot;
      slot = parent;
    }
    for (let child = 2 * slot + 1; child < size; child = 2 * slot + 1) {
      // Adding the comparison avoids a branch that the processor cannot predict.
      child += +(keys[child + 1] < keys[child]);
      if (keys[child] >= key) break;
      keys[slot] = keys[child];
      units[slot] = units[child];
      slotOf[units[slot]] = slot;
      slot = child;
    }
    keys[slot] = key;
    units[slot] = unit;
    slotOf[unit] = slot;
  }
}
