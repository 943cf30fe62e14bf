import type { PriorityQueue } from "./priority-queue.js";
import type { State } from "./state.js";

const UNIT_RECORD = 13;
/** For a model that is not plain. Visits and cells of memory are then saved too, in records of the same size. */
const LONG_RECORD = 17;
const MARK_RECORD = 5;

/**
 * Takes a state back to a marked moment. Marks nest, as splitting needs. In place of a copy, a unit is saved the first
 * time it changes after a mark, so going back costs only as much as what has changed.
 */
export class History {
  private depth = 0;
  /** The depth of the latest mark for which each unit, then each visit and each cell, has been saved. */
  private readonly savedAtDepth: Int32Array;
  private records = new Float64Array(1024);
  private size = 0;
  private markStart = 0;
  private readonly recordSize: number;
  private readonly firstCell: number;

  constructor(private readonly state: State) {
    this.firstCell = state.model.unitCount + state.schedules.length;
    this.savedAtDepth = new Int32Array(this.firstCell + state.memory.length);
    this.recordSize = state.isPlain ? UNIT_RECORD : LONG_RECORD;
  }

  mark(): void {
    const { state } = this;
    const at = this.reserve(MARK_RECORD);
    this.records[at] = this.markStart;
    this.records[at + 1] = state.time;
    this.records[at + 2] = state.operatingTime;
    this.records[at + 3] = state.livesKnownUntil;
    this.records[at + 4] = state.poolExposure;
    this.markStart = at;
    this.depth++;
  }

  /** Goes back to the latest mark, and keeps it. */
  rewind(): void {
    const { state, records, markStart } = this;
    while (this.size > markStart + MARK_RECORD) this.restoreUnit();
    state.time = records[markStart + 1];
    state.operatingTime = records[markStart + 2];
    state.livesKnownUntil = records[markStart + 3];
    state.poolExposure = records[markStart + 4];
  }

  /** Goes back to the latest mark, and drops it. */
  release(): void {
    this.rewind();
    this.size = this.markStart;
    this.markStart = this.records[this.markStart] | 0;
    this.depth--;
  }

  /** Goes back to the first mark, and keeps only that. */
  rewindAll(): void {
    while (this.depth > 1) this.release();
    this.rewind();
  }

  /** Call before anything about a unit changes. */
  protect(unit: number): void {
    if (this.savedAtDepth[unit] !== this.depth) this.saveUnit(unit);
  }

  protectVisit(schedule: number): void {
    this.saveValue(this.state.model.unitCount + schedule, this.state.visits.keyOf(schedule));
  }

  protectCell(cell: number): void {
    this.saveValue(this.firstCell + cell, this.state.memory[cell]);
  }

  /** Fills a list with the units that may have changed since the latest mark. */
  listChanges(units: number[]): void {
    const { records, recordSize, state } = this;
    while (units.length > 0) units.pop();
    for (let at = this.markStart + MARK_RECORD; at < this.size; at += recordSize) {
      if (records[at] < state.model.unitCount) units.push(records[at] | 0);
    }
  }

  private saveValue(index: number, value: number): void {
    if (this.savedAtDepth[index] === this.depth) return;
    const at = this.reserve(LONG_RECORD);
    this.records[at] = index;
    this.records[at + 1] = this.savedAtDepth[index];
    this.records[at + 2] = value;
    this.savedAtDepth[index] = this.depth;
  }

  private saveUnit(unit: number): void {
    const at = this.reserve(this.recordSize);
    const { state, records } = this;
    records[at] = unit;
    records[at + 1] = this.savedAtDepth[unit];
    records[at + 2] = state.status[unit];
    records[at + 3] = state.isUncovered[unit];
    records[at + 4] = state.age[unit];
    records[at + 5] = state.agedAt[unit];
    records[at + 6] = state.rejuvenation[unit];
    records[at + 7] = state.load[unit];
    records[at + 8] = state.workStarted[unit];
    records[at + 9] = state.work.keyOf(unit);
    records[at + 10] = state.lives.keyOf(unit);
    records[at + 11] = state.queue.keyOf(unit);
    records[at + 12] = state.rates.leaves[unit];
    this.savedAtDepth[unit] = this.depth;
    if (state.isPlain) return;
    records[at + 13] = state.phase[unit];
    records[at + 14] = state.isDisabled[unit];
    records[at + 15] = state.restraint[unit];
    records[at + 16] = state.retirements.keyOf(unit);
  }

  private restoreUnit(): void {
    this.size -= this.recordSize;
    const { state, records, size: at } = this;
    const unit = records[at] | 0;
    this.savedAtDepth[unit] = records[at + 1];
    if (!state.isPlain && !this.restoreMore(unit, at)) return;
    state.setStatus(unit, records[at + 2] | 0);
    state.setUncovered(unit, records[at + 3] | 0);
    state.age[unit] = records[at + 4];
    state.agedAt[unit] = records[at + 5];
    state.rejuvenation[unit] = records[at + 6];
    state.load[unit] = records[at + 7];
    state.workStarted[unit] = records[at + 8];
    this.restoreKey(state.work, unit, at + 9);
    this.restoreKey(state.queue, unit, at + 11);
    const group = state.groupOf[unit];
    if (group.ages) this.restoreKey(state.lives, unit, at + 10);
    if (state.rates.leaves[unit] === records[at + 12]) return;
    state.rates.leaves[unit] = records[at + 12];
    state.rates.update(unit);
  }

  /** Returns whether the record is a unit's. */
  private restoreMore(index: number, at: number): boolean {
    const { state, records } = this;
    const { unitCount } = state.model;
    if (index >= this.firstCell) state.setMemory(index - this.firstCell, records[at + 2]);
    else if (index >= unitCount) this.restoreKey(state.visits, index - unitCount, at + 2);
    else {
      state.phase[index] = records[at + 13];
      state.isDisabled[index] = records[at + 14];
      state.restraint[index] = records[at + 15];
      this.restoreKey(state.retirements, index, at + 16);
    }
    return index < unitCount;
  }

  private restoreKey(queue: PriorityQueue, unit: number, at: number): void {
    queue.newKey = this.records[at];
    queue.place(unit);
  }

  private reserve(length: number): number {
    if (this.size + length > this.records.length) {
      const larger = new Float64Array(2 * this.records.length);
      larger.set(this.records);
      this.records = larger;
    }
    this.size += length;
    return this.size - length;
  }
}
