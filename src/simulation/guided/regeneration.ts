import type { CompiledModel } from "../../model/compile.js";
import type { Group } from "../../model/groups.js";
import { type State, WORKING } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import type { Episode } from "../planning/plan.js";

/** From this many failures of a group in a replication on, the nominal path meets often enough what one leaves behind. */
const COMMON_FAILURES = 0.03;

/**
 * The regeneration states: those in which the system is as it was at the start, but for its ages. Branches leave the
 * nominal path from them, and end in them.
 */
export class Regeneration {
  /** Standby groups whose units the gates tell apart, each with its first unit that is not at work in a regeneration state. */
  private readonly uneven: { group: UnitGroup; firstIdle: number }[];
  private downAtStart = 0;

  constructor(
    private readonly state: State,
    episode: Episode,
  ) {
    this.uneven = state.groups
      .filter(({ spec }) => hasUnevenSpares(state.model, spec))
      .map((group) => {
        // Failures that come one at a time only ever call on the first spare.
        const usualSpares = failuresIn(episode, group, state) >= COMMON_FAILURES ? 1 : 0;
        return { group, firstIdle: group.first + group.spec.active + usualSpares };
      });
  }

  /** Call at the start of a replication. */
  begin(): void {
    this.downAtStart = this.countDownForGood();
  }

  get isReached(): boolean {
    return this.state.work.size === 0 && this.state.downCount === this.downAtStart && this.lastingChange() === 0;
  }

  get isLostForGood(): boolean {
    return this.countDownForGood() > this.downAtStart;
  }

  /** Roughly how long the system will differ from those states once the repairs under way are done. */
  lastingChange(): number {
    if (this.isLostForGood) return Infinity;
    let span = 0;
    for (const { group, firstIdle } of this.uneven) {
      for (let unit = firstIdle; unit < group.end; unit++) {
        if (this.state.status[unit] === WORKING) span = Math.max(span, group.life?.mean ?? 0);
      }
    }
    return span;
  }

  private countDownForGood(): number {
    const { downCount, work, queue } = this.state;
    return downCount - work.size - queue.size;
  }
}

/** Roughly how many of a group's units fail in one replication. */
function failuresIn(episode: Episode, group: UnitGroup, state: State): number {
  const { active, age } = group.spec;
  if (episode.kind === "mission") return active * group.exposure(age, Math.max(...episode.times));
  return episode.kind === "cycle" ? (active * group.rate) / state.rates.total : Infinity;
}

/** Whether the gates tell a standby group's units apart, so that it matters which of them are at work. */
export function hasUnevenSpares({ structure }: CompiledModel, { first, count, active }: Group): boolean {
  if (active === count) return false;
  return structure.gates.some(({ inputs, width, strict }) => {
    const members = inputs.filter((node) => node >= first && node < first + count);
    const isWhole = members.length === count && new Set(members).size === count;
    return members.length > 0 && (!isWhole || strict || width < inputs.length);
  });
}
