import type { CompiledModel } from "../../model/compile.js";
import type { Group } from "../../model/groups.js";
import type { Fleet } from "../engine/fleet.js";
import type { State } from "../engine/state.js";

/** Tells when a system is calm: as it was at the start, but for its ages. Branches leave from calm and end in it. */
export class Calm {
  private readonly unevenFleets: Fleet[];
  private downAtStart = 0;

  constructor(private readonly state: State) {
    this.unevenFleets = state.fleets.filter(({ group }) => hasUnevenSpares(state.model, group));
  }

  /** Call at the start of a replication. */
  begin(): void {
    this.downAtStart = this.countDownForGood();
  }

  get holds(): boolean {
    return this.state.work.size === 0 && this.state.downCount === this.downAtStart && this.lastingChange() === 0;
  }

  get isLostForGood(): boolean {
    return this.countDownForGood() > this.downAtStart;
  }

  /** Roughly how long the system will differ from calm once the repairs under way are done. */
  lastingChange(): number {
    if (this.isLostForGood) return Infinity;
    let span = 0;
    for (const fleet of this.unevenFleets) {
      if (!this.state.hasFirstUnitsAtWork(fleet)) span = Math.max(span, fleet.life?.mean ?? 0);
    }
    return span;
  }

  private countDownForGood(): number {
    const { downCount, work, queue } = this.state;
    return downCount - work.size - queue.size;
  }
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
