import type { Distribution } from "../../../distributions/types.js";
import { phasesOf } from "../../../model/groups.js";
import {
  HIDDEN,
  IN_REPAIR,
  REPLACING,
  SPARE,
  type State,
  SWITCHING,
  WAITING,
  WORKING,
} from "../../../simulation/engine/state.js";
import type { Lumping } from "./kinds.js";

/** All that can tell two units of a kind apart. A state counts the units in each. */
export interface Condition {
  readonly kind: number;
  readonly status: number;
  /** The phases of wear of a unit that has not failed, and 1 for a failure that is uncovered. */
  readonly detail: number;
  /** Of the repair, replacement or switch-over under way: the rate of a phase, and whether this one is the last. */
  readonly workRate: number;
  readonly endsWork: boolean;
}

/** A state of the chain. */
export interface Snapshot {
  readonly values: Int32Array;
  /** The waiting units, longest first, as runs: a condition, how many, a condition, how many … */
  readonly queue: number[];
}

const STATUSES = REPLACING + 1;

/** Where a snapshot's values are: the counts by condition, the engine's memory, then the phase of each schedule. */
export class Layout {
  readonly conditions: Condition[] = [];
  /** The conditions of kind k are `firstOfKind[k]` … `firstOfKind[k + 1] − 1`. */
  readonly firstOfKind = [0];
  readonly firstCell: number;
  readonly firstSchedule: number;
  readonly size: number;
  /** By kind and status: the first condition, and the number of phases of its work. */
  private readonly firsts: number[] = [];
  private readonly workPhases: number[] = [];

  constructor(
    private readonly state: State,
    readonly lumping: Lumping,
    isInspected: (unit: number) => boolean,
  ) {
    for (const [kind, { group, units }] of lumping.kinds.entries()) {
      const { phases, hasStandby } = state.groupOf[units[0]];
      const failures = group.coverage < 1 ? 2 : 1;
      this.add(kind, WORKING, phases);
      this.add(kind, SPARE, hasStandby ? phases : 0);
      this.add(kind, SWITCHING, group.switchover ? phases : 0, group.switchover);
      this.add(kind, WAITING, failures);
      this.add(kind, IN_REPAIR, group.repair ? failures : 0, group.repair);
      this.add(kind, HIDDEN, isInspected(units[0]) ? failures : 0);
      this.add(kind, REPLACING, group.replacement?.takes ? 1 : 0, group.replacement?.takes);
      this.firstOfKind.push(this.conditions.length);
    }
    this.firstCell = this.conditions.length;
    this.firstSchedule = this.firstCell + state.memory.length;
    this.size = this.firstSchedule + state.schedules.length;
  }

  /** The first condition of a kind with this status. */
  firstWith(kind: number, status: number): number {
    return this.firsts[STATUSES * kind + status];
  }

  /** A unit's condition in the engine. The phase of its work is that of its `earlier` one, if its status is too. */
  conditionOf(unit: number, earlier?: number): number {
    const { status, phase, isUncovered } = this.state;
    const at = STATUSES * this.lumping.kindOf[unit] + status[unit];
    const phases = this.workPhases[at];
    const goesOn = phases > 1 && earlier !== undefined && this.conditions[earlier].status === status[unit];
    return (
      this.firsts[at] + phases * (phase[unit] + isUncovered[unit]) + (goesOn ? (earlier - this.firsts[at]) % phases : 0)
    );
  }

  private add(kind: number, status: number, details: number, work?: Distribution): void {
    const { count = 1, rate = 0 } = phasesOf(work) ?? {};
    this.firsts.push(this.conditions.length);
    this.workPhases.push(count);
    for (let i = 0; i < details * count; i++) {
      this.conditions.push({
        kind,
        status,
        detail: Math.floor(i / count),
        workRate: rate,
        endsWork: (i + 1) % count === 0,
      });
    }
  }
}
