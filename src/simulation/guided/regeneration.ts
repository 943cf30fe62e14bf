import { type State, WAITING, WORKING } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import type { Episode } from "../planning/plan.js";
import { hasUnevenSpares } from "../structure/uneven-spares.js";
import type { Focus } from "./focus.js";

/** From this many failures of a group in a replication on, the nominal path meets often enough what one leaves behind. */
const COMMON_FAILURES = 0.03;

/**
 * The regeneration states: those in which the part in focus is as it was at the start, but for its ages. Branches leave the
 * nominal path from them, and end in them.
 */
export class Regeneration {
  /** Standby groups whose units the gates tell apart, each with its first unit that is not at work in a regeneration state. */
  private readonly uneven: { group: UnitGroup; firstIdle: number }[];
  private readonly unrepaired: UnitGroup[];
  /** Whether there are neither, so that a repair undoes any failure. */
  private readonly leavesNoTrace: boolean;
  /** By group. */
  private readonly lostAtStart: Int32Array;

  constructor(
    private readonly state: State,
    private readonly focus: Focus,
    episode: Episode,
  ) {
    this.uneven = state.groups
      .filter(({ spec }) => hasUnevenSpares(state.model, spec))
      .map((group) => {
        // Failures that come one at a time only ever call on the first spare.
        const usualSpares = failuresIn(episode, group, state) >= COMMON_FAILURES ? 1 : 0;
        return { group, firstIdle: group.first + group.spec.active + usualSpares };
      });
    this.unrepaired = state.groups.filter(({ repair, spec }) => !repair && !spec.strikes);
    this.leavesNoTrace = this.uneven.length + this.unrepaired.length === 0;
    this.lostAtStart = new Int32Array(state.groups.length);
  }

  /** Call at the start of a replication. */
  begin(): void {
    for (const group of this.unrepaired) this.lostAtStart[group.index] = this.countLost(group);
  }

  get isReached(): boolean {
    if (this.leavesNoTrace) return this.focus.downCount === 0;
    let lost = 0;
    for (const { index } of this.unrepaired) lost += this.focus.includes[index] * this.lostAtStart[index];
    return this.focus.downCount === lost && this.lastingChange() === 0;
  }

  get isLostForGood(): boolean {
    if (this.leavesNoTrace) return false;
    for (const group of this.unrepaired)
      if (this.focus.includes[group.index] && this.countLost(group) > this.lostAtStart[group.index]) return true;
    return false;
  }

  /** A unit with no repair is not lost while it is hidden or being replaced. */
  private countLost({ failed, first, end }: UnitGroup): number {
    if (failed === 0 || this.state.isPlain) return failed;
    let lost = 0;
    for (let unit = first; unit < end; unit++) lost += +(this.state.status[unit] === WAITING);
    return lost;
  }

  /** Roughly how long the system will differ from those states once the repairs under way are done. */
  lastingChange(): number {
    if (this.leavesNoTrace) return 0;
    if (this.isLostForGood) return Infinity;
    let span = 0;
    for (const { group, firstIdle } of this.uneven) {
      for (let unit = firstIdle; unit < group.end && this.focus.includes[group.index]; unit++) {
        if (this.state.status[unit] === WORKING) span = Math.max(span, group.life?.mean ?? 0);
      }
    }
    return span;
  }
}

/** Roughly how many of a group's units fail in one replication. */
function failuresIn(episode: Episode, group: UnitGroup, state: State): number {
  const { active, age } = group.spec;
  if (episode.kind === "mission") return active * group.exposure(age, Math.max(...episode.times));
  return episode.kind === "cycle" ? (active * group.rate) / state.rates.total : Infinity;
}
