// What a unit can be doing. An uncovered failure has the status after that of a covered one.
export const WORKING = 0;
export const SPARE = 1;
export const SWITCHING = 2;
/** Failed, and never to be repaired. */
export const LOST = 3;
export const WAITING = 4;
export const IN_REPAIR = 6;
export const UNCOVERED = 1;
export const STATUSES = 8;

const END_OF_COUNTS = -1;

/** How many units of each kind have each status, and in which order they wait. A slot is `STATUSES × kind + status`. */
export class State {
  readonly counts: Int32Array;
  busyCrews = 0;
  /** The waiting units, longest first, as runs: a slot, how many, a slot, how many … */
  readonly queue: number[] = [];

  constructor(kindCount: number) {
    this.counts = new Int32Array(STATUSES * kindCount);
  }

  count(kind: number, status: number): number {
    return this.counts[STATUSES * kind + status];
  }

  move(kind: number, from: number, to: number, units = 1): void {
    this.counts[STATUSES * kind + from] -= units;
    this.counts[STATUSES * kind + to] += units;
  }

  copy(other: State): this {
    this.counts.set(other.counts);
    this.busyCrews = other.busyCrews;
    if (this.queue.length > 0) this.queue.length = 0;
    for (const entry of other.queue) this.queue.push(entry);
    return this;
  }

  /** Puts a unit in the queue before the run at `position`, in that run or the one before if it is of their slot. */
  enqueue(slot: number, position: number): void {
    const { queue } = this;
    if (position > 0 && queue[position - 2] === slot) queue[position - 1]++;
    else queue.splice(position, 0, slot, 1);
  }

  /** Takes one unit from the run at `position`. */
  dequeue(position: number): void {
    const { queue } = this;
    if (--queue[position + 1] > 0) return;
    queue.splice(position, 2);
    if (position === 0 || queue[position - 2] !== queue[position]) return;
    queue[position - 1] += queue.splice(position, 2)[1];
  }

  /** Writes a short code that is equal for equal states, and returns where it ends. */
  encode(code: Int32Array, from: number): number {
    const { counts, queue } = this;
    let end = from;
    for (let first = 0; first < counts.length; first += STATUSES) {
      for (let slot = first + SPARE; slot < first + STATUSES; slot++) {
        if (counts[slot] === 0) continue;
        code[end++] = slot;
        code[end++] = counts[slot];
      }
    }
    code[end++] = END_OF_COUNTS;
    for (let i = 0; i < queue.length; i++) code[end++] = queue[i];
    return end;
  }

  get longestCode(): number {
    return 2 * this.counts.length + 1 + this.queue.length;
  }

  /** `allWorking` is the state in which every unit works, which the code describes departures from. */
  decode(code: Int32Array, allWorking: State): void {
    this.copy(allWorking);
    let at = 0;
    for (; code[at] !== END_OF_COUNTS; at += 2) {
      const status = code[at] % STATUSES;
      this.move((code[at] - status) / STATUSES, WORKING, status, code[at + 1]);
      if (status >= IN_REPAIR) this.busyCrews += code[at + 1];
    }
    while (++at < code.length) this.queue.push(code[at]);
  }
}
