import { IN_REPAIR, SPARE, type State, SWITCHING, WAITING, WORKING } from "../../engine/state.js";
import type { UnitGroup } from "../../engine/unit-group.js";
import { FREE } from "../../engine/unit-group.js";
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
      if (
        (state.status[unit] === WAITING || state.status[unit] === IN_REPAIR) &&
        downTimes.lasts[unit] >= this.leastDownTime
      )
        free--;
    }
    return free;
  }

  private setChances(group: UnitGroup, distance: number): void {
    const { state, length, freeCrews } = this;
    const { chance, drift } = this.top;
    const { active, dormancy } = group.spec;
    const outage = this.downTimes.outages[group.index];
    const strata = freeCrews > 0 ? outage : undefined;
    const { renewal, inspection } = this.downTimes.times[group.index];
    const untilSeen = inspection ? this.downTimes.calendar.waitForInspection(group.first) : 0;
    const stay = strata
      ? Math.min(length, Math.max(untilSeen, strata.effectiveLength((distance - 1) / freeCrews)))
      : length;
    const span = outage && group.life ? Math.min(length, this.hazardSpan, group.life.mean) : length;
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
      const isInReserve = status === SPARE || state.restraint[unit] !== FREE;
      const use = isInReserve ? Math.max(dormancy, active / (active + ++spares)) : 1;
      if (age !== lastAge)
        unloaded =
          renewal < Infinity
            ? this.exposureUnderRenewal(group, age, renewal, group.spec.replacement ? renewal - age : untilSeen)
            : Math.min(1, group.exposure(age, span)) * (length / span);
      lastAge = age;
      const strikes = unloaded * use * this.loads[unit];
      const exposure = group.phases > 1 ? chanceOfStrikes(strikes, group.phases - state.phase[unit]) : strikes;
      const whileDown = exposure * stayShare;
      chance[unit] = whileDown / (1 + whileDown);
      drift[unit] = exposure - whileDown;
      if (group.replacement) chance[unit] = Math.max(chance[unit], this.chanceOfPlannedOutage(unit, group, renewal));
      total += status === WORKING ? strikes : status === SPARE ? strikes * dormancy : 0;
    }
    this.stayShare[group.index] = stayShare;
    this.exposure[group.index] = total;
    this.hasTurnover ||= stayShare < 1;
  }

  /** A strike that only wears a unit gains as much as the chance that the remaining strikes follow. */
  discountWear(gain: Float64Array): void {
    for (const { first, end, phases, rate } of this.focus.groups) {
      for (let unit = first; unit < end && phases > 1; unit++)
        gain[unit] *= chanceOfStrikes(rate * this.length, phases - 1 - this.state.phase[unit]);
    }
  }

  private exposureUnderRenewal(group: UnitGroup, age: number, renewal: number, wait: number): number {
    const before = Math.max(0, Math.min(this.length, wait));
    const after = this.length - before;
    const perRenewal = Math.min(1, group.exposure(0, Math.min(after, renewal)));
    return Math.min(1, group.exposure(age, before)) + perRenewal * Math.max(1, after / renewal);
  }

  /** Sure if it is due within the window. From a regeneration state, where the window floats, as often as it comes round. */
  private chanceOfPlannedOutage(unit: number, { replacement, index }: UnitGroup, renewal: number): number {
    const { state } = this;
    const takes = replacement?.mean ?? 0;
    if (this.hazardSpan < Infinity)
      return Math.min(0.5, (takes + (this.downTimes.outages[index]?.law.mean ?? 0)) / renewal);
    const byAge = state.retirements.keyOf(unit) - state.operatingTime;
    const wait = byAge < Infinity ? byAge : renewal - (state.time % renewal);
    return wait < this.length ? 0.5 : 0;
  }
}

/** Roughly the chance of so many strikes, where `expected` are. */
function chanceOfStrikes(expected: number, count: number): number {
  let chance = 1;
  for (let strike = 1; strike <= count; strike++) chance *= expected / strike;
  return Math.min(1, chance);
}
