import { SPARE, type State, SWITCHING, WAITING, WORKING } from "../../engine/state.js";
import type { UnitGroup } from "../../engine/unit-group.js";
import type { TopChance } from "../../structure/top-chance.js";
import type { Focus } from "../focus.js";
import type { DownTimes } from "./down-times.js";

/** A span in which some units stay down. It finds each other unit's chance of being down by its end. */
export class RiskWindow {
  // Set by the caller.
  length = 0;
  /** Units whose down time is shorter than this are back too soon to count. */
  leastDownTime = 0;
  /** The hazard of a repairable unit is averaged over no longer than this, as it would be renewed. */
  hazardSpan = Infinity;

  /** By group: the cumulative hazard of its units within the window. */
  readonly exposure: Float64Array;
  /** By group: the share of the window for which a unit that fails will stay down. */
  readonly stayShare: Float64Array;
  /** Whether some units that fail will be back before it ends. */
  hasTurnover = false;
  freeCrews = 0;

  constructor(
    private readonly state: State,
    private readonly focus: Focus,
    private readonly downTimes: DownTimes,
    private readonly top: TopChance,
    private readonly loads: Float64Array,
  ) {
    this.exposure = new Float64Array(state.groups.length);
    this.stayShare = new Float64Array(state.groups.length);
  }

  /** Fills in the units' chances and drifts for the top gate. `distance` more failures are needed. */
  fill(distance: number): void {
    this.freeCrews = this.countFreeCrews();
    this.hasTurnover = false;
    for (const group of this.focus.groups) this.setChances(group, distance);
  }

  private staysDown(unit: number): boolean {
    const status = this.state.status[unit];
    const isForGood = status === WAITING && !this.state.groupOf[unit].repair;
    return isForGood || (status >= SWITCHING && this.downTimes.lasts[unit] >= this.leastDownTime);
  }

  hasLastingUncoveredFault(): boolean {
    const { state } = this;
    for (let unit = 0; state.uncoveredCount > 0 && unit < state.model.unitCount; unit++) {
      if (state.isUncovered[unit] && this.focus.has(unit) && this.staysDown(unit)) return true;
    }
    return false;
  }

  private countFreeCrews(): number {
    const { downTimes, state } = this;
    let free = state.model.crewCount;
    if (free === Infinity) return free;
    for (let i = 0; i < downTimes.count; i++) {
      const unit = downTimes.units[i];
      if (state.status[unit] !== SWITCHING && downTimes.lasts[unit] >= this.leastDownTime) free--;
    }
    return free;
  }

  private setChances(group: UnitGroup, distance: number): void {
    const { state, length, freeCrews } = this;
    const { chance, drift } = this.top;
    const { active, dormancy } = group.spec;
    const strata = freeCrews > 0 ? this.downTimes.strata[group.index] : undefined;
    const stay = strata ? Math.min(length, strata.effectiveLength((distance - 1) / freeCrews)) : length;
    const span = group.repair && group.life ? Math.min(length, this.hazardSpan, group.life.mean) : length;
    const stayShare = stay / length;
    let spares = 0;
    let total = 0;
    let lastAge = -1;
    let unloaded = 0;
    for (let unit = group.first; unit < group.end; unit++) {
      const status = state.status[unit];
      drift[unit] = 0;
      chance[unit] = 1;
      if (status >= SWITCHING && this.staysDown(unit)) continue;
      const age = !group.ages ? 0 : status >= WAITING ? state.ageAfterRepair(unit) : state.ageOf(unit);
      // A spare is at risk only once those before it have been called on.
      const use = status === SPARE ? Math.max(dormancy, active / (active + ++spares)) : 1;
      if (age !== lastAge) unloaded = Math.min(1, group.exposure(age, span)) * (length / span);
      lastAge = age;
      const exposure = unloaded * use * this.loads[unit];
      const whileDown = exposure * stayShare;
      chance[unit] = whileDown / (1 + whileDown);
      drift[unit] = exposure - whileDown;
      total += status === WORKING ? exposure : status === SPARE ? exposure * dormancy : 0;
    }
    this.stayShare[group.index] = stayShare;
    this.exposure[group.index] = total;
    this.hasTurnover ||= stayShare < 1;
  }
}
