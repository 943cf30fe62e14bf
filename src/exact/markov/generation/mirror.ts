import type { Engine } from "../../../simulation/engine/engine.js";
import { WAITING } from "../../../simulation/engine/state.js";
import type { Layout, Snapshot } from "./layout.js";

/** Puts the engine in a state of the chain, and reads back the state that an event has led to. */
export class Mirror {
  /** The state that the engine is in. */
  readonly current: Snapshot;
  readonly next: Snapshot;
  /** By condition: the units that are in it. */
  readonly members: number[][];
  /** Those that the last event touched. */
  readonly changed: number[] = [];
  private readonly conditionOf: Int32Array;
  /** By unit: the position of its run in the queue, or −1. */
  private readonly runOf: Int32Array;
  private readonly displaced: number[] = [];
  private readonly arrivals: number[] = [];
  /** With `listed` crews the order of the queue follows from the counts. */
  private readonly keepsOrder: boolean;

  constructor(
    private readonly engine: Engine,
    private readonly layout: Layout,
  ) {
    const { unitCount, crewOrder } = engine.model;
    this.current = { values: new Int32Array(layout.size), queue: [] };
    this.next = { values: new Int32Array(layout.size), queue: [] };
    this.members = layout.conditions.map(() => []);
    this.conditionOf = new Int32Array(unitCount);
    this.runOf = new Int32Array(unitCount).fill(-1);
    this.keepsOrder = crewOrder !== "listed";
    for (const { units } of layout.lumping.kinds) {
      for (const unit of units) {
        this.conditionOf[unit] = layout.conditionOf(unit);
        this.current.values[this.conditionOf[unit]] = this.members[this.conditionOf[unit]].push(unit);
      }
    }
    this.current.values.set(engine.state.memory, layout.firstCell);
  }

  /** Call after writing `current`. It costs as much as that differs from the state before. */
  load(): void {
    const { members, displaced, layout, engine } = this;
    const { values, queue } = this.current;
    for (let kind = 0; kind + 1 < layout.firstOfKind.length; kind++) {
      const [first, end] = [layout.firstOfKind[kind], layout.firstOfKind[kind + 1]];
      for (let at = first; at < end; at++)
        while (members[at].length > values[at]) displaced.push(members[at].pop() as number);
      for (let at = first; at < end; at++)
        while (members[at].length < values[at]) this.place(displaced.pop() as number, at);
    }
    if (queue.length > 2) this.orderQueue();
    const { state, logic } = engine;
    if (!logic) return;
    for (let cell = 0; cell < state.memory.length; cell++) {
      if (state.memory[cell] !== values[layout.firstCell + cell])
        state.setMemory(cell, values[layout.firstCell + cell]);
    }
    state.unsettled.length = 0;
    for (const region of state.regions?.all ?? []) logic.refresh(region);
  }

  /** Makes `next` a copy of `current`, and returns its values. */
  copy(): Int32Array {
    const { current, next } = this;
    next.values.set(current.values);
    while (next.queue.length > 0) next.queue.pop();
    for (let i = 0; i < current.queue.length; i++) next.queue.push(current.queue[i]);
    return next.values;
  }

  /** Sets `next` from what has changed in the engine since the latest mark of its history. */
  read(): void {
    const { changed, layout, arrivals, runOf } = this;
    const { state, history } = this.engine;
    const values = this.copy();
    const { queue } = this.next;
    history.listChanges(changed);
    let hasLeft = false;
    for (const unit of changed) {
      if (layout.lumping.kindOf[unit] < 0) continue;
      values[this.conditionOf[unit]]--;
      values[layout.conditionOf(unit, this.conditionOf[unit])]++;
      const waits = state.queue.keyOf(unit) < Infinity;
      if (!this.keepsOrder || waits === runOf[unit] >= 0) continue;
      if (waits) arrivals.push(unit);
      else queue[(queue.length > 2 ? runOf[unit] : 0) + 1]--;
      hasLeft ||= !waits;
    }
    if (state.memory.length > 0) values.set(state.memory, layout.firstCell);
    if (hasLeft) closeUp(queue);
    if (arrivals.length > 1) arrivals.sort((a, b) => state.queue.keyOf(b) - state.queue.keyOf(a));
    while (arrivals.length > 0) {
      const condition = layout.conditionOf(arrivals.pop() as number);
      if (queue.length > 0 && queue[queue.length - 2] === condition) queue[queue.length - 1]++;
      else queue.push(condition, 1);
    }
  }

  private place(unit: number, condition: number): void {
    const { state, hazards } = this.engine;
    const { status, detail } = this.layout.conditions[condition];
    const group = state.groupOf[unit];
    const [wasFailed, isFailed] = [state.status[unit] >= WAITING, status >= WAITING];
    hazards.move(unit, status);
    state.phase[unit] = isFailed ? 0 : detail;
    state.setUncovered(unit, isFailed ? detail : 0);
    if (group.loadReach > 0 && wasFailed !== isFailed) hazards.spreadLoad(unit, group);
    const waits = status === WAITING && group.repair !== undefined;
    // The engine's own turns start at 0, so that it puts newcomers behind these.
    state.queue.set(unit, waits ? (this.keepsOrder ? -1 : unit) : Infinity);
    this.runOf[unit] = waits ? 0 : -1;
    this.conditionOf[unit] = condition;
    this.members[condition].push(unit);
  }

  private orderQueue(): void {
    const { queue } = this.current;
    const waiting = this.engine.state.queue;
    const placed = this.next.values.fill(0);
    for (let run = 0, turn = -waiting.size; run < queue.length; run += 2) {
      for (let i = 0; i < queue[run + 1]; i++) {
        const unit = this.members[queue[run]][placed[queue[run]]++];
        waiting.set(unit, turn++);
        this.runOf[unit] = run;
      }
    }
  }
}

/** Drops the runs that are empty, and joins like neighbours. */
function closeUp(queue: number[]): void {
  let end = 0;
  for (let run = 0; run < queue.length; run += 2) {
    if (queue[run + 1] === 0) continue;
    if (end > 0 && queue[end - 2] === queue[run]) queue[end - 1] += queue[run + 1];
    else {
      queue[end++] = queue[run];
      queue[end++] = queue[run + 1];
    }
  }
  while (queue.length > end) queue.pop();
}
