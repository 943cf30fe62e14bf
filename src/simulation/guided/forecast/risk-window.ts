import type { Law } from "../../../distributions/types.js";
import { IN_REPAIR, SPARE, type State, SWITCHING, WAITING, WORKING } from "../../engine/state.js";
import type { UnitGroup } from "../../engine/unit-group.js";
import { FREE } from "../../engine/unit-group.js";
import type { ForecastBasis } from "./basis.js";
import type { DownTimes } from "./down-times.js";

/** A span in which some units stay down. It finds each other unit's chance of being down by its end. */
export class RiskWindow {
  // Set by the caller.
  length = 0.5;
  /** Units whose down time is shorter than this are back too soon to count. */
  leastDownTime = 0.5;
  /** The hazard of a repairable unit is averaged over no longer than this, as it would be renewed. */
  hazardSpan = Infinity;

  /** By group: the cumulative hazard of its units within the window. */
  readonly exposure: Float64Array;
  /** By group: the share of the window for which a unit that fails will stay down. */
  readonly stayShare: Float64Array;
  /** Whether some units that fail will be back before it ends. */
  hasTurnover = false;
  freeCrews = 0;

  // For the group in hand: the time between its renewals and to its next inspection, and the span of its mean hazard.
  private renewal = Infinity;
  private untilSeen = 0.5;
  private span = 0.5;
  private spansInWindow = 0.5;

  private readonly state: State;
  private readonly downTimes: DownTimes;

  constructor(private readonly basis: ForecastBasis) {
    const { state, downTimes } = basis;
    this.state = state;
    this.downTimes = downTimes;
    this.exposure = new Float64Array(state.groups.length);
    this.stayShare = new Float64Array(state.groups.length);
  }

  /** Fills in the units' chances and drifts for the top gate. `distance` more failures are needed. */
  fill(distance: number): void {
    this.freeCrews = this.countFreeCrews();
    this.hasTurnover = false;
    const { groups } = this.basis.focus;
    for (let i = 0; i < groups.length; i++) this.setChances(groups[i], distance);
  }

  /** Leaves it with this share of its length. */
  shrink(share: number): void {
    const { groups } = this.basis.focus;
    this.length *= share;
    for (let i = 0; i < groups.length; i++) this.exposure[groups[i].index] *= share;
  }

  /** How much of the goal a unit can serve if it goes down now, for a time that follows this law. */
  shareOfUse(downTime: Law | undefined, stayShare: number): number {
    const { goal } = this.basis;
    if (goal === "failures" || stayShare === 1 || !downTime) return 1;
    // Steps towards the horizon halve the time left, so a failure in this step must stay for at least half of it.
    return goal === "downTime" ? stayShare : downTime.survival(this.length / 2);
  }

  private staysDown(unit: number): boolean {
    const status = this.state.status[unit];
    const isForGood = status === WAITING && !this.state.groupOf[unit].repair;
    return isForGood || (status >= SWITCHING && this.downTimes.lasts[unit] >= this.leastDownTime);
  }

  hasLastingUncoveredFault(): boolean {
    const { state } = this;
    for (let unit = 0; state.uncoveredCount > 0 && unit < state.model.unitCount; unit++) {
      if (state.isUncovered[unit] && this.basis.focus.has(unit) && this.staysDown(unit)) return true;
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
    const { top, loads } = this.basis;
    const { chance, drift } = top;
    const { status, restraint, phase } = this.state;
    const { first, end, index, ages, phases, replacement } = group;
    const { active, dormancy } = group.spec;
    const stayShare = this.stayOf(group, distance) / this.length;
    // The odds of being down are e^x − 1 for a unit that stays down, and x for one that comes and goes.
    const curve = stayShare === 1 ? 0.5 : 0;
    let spares = 0;
    let total = 0;
    let lastAge = -1;
    let unloaded = 0;
    for (let unit = first; unit < end; unit++) {
      if (status[unit] >= SWITCHING && this.staysDown(unit)) {
        drift[unit] = 0;
        chance[unit] = 1;
        continue;
      }
      const age = !ages ? 0 : status[unit] >= WAITING ? this.state.ageAfterRepair(unit) : this.state.ageOf(unit);
      if (age !== lastAge) unloaded = this.exposureFrom(group, age);
      lastAge = age;
      // A spare is at risk only once those before it have been called on.
      const isInReserve = status[unit] === SPARE || restraint[unit] !== FREE;
      const strikes = unloaded * loads[unit] * (isInReserve ? Math.max(dormancy, active / (active + ++spares)) : 1);
      const exposure = phases > 1 ? chanceOfStrikes(strikes, phases - phase[unit]) : strikes;
      const whileDown = exposure * stayShare;
      const odds = whileDown * (1 + curve * whileDown);
      chance[unit] = odds / (1 + odds);
      drift[unit] = exposure - whileDown;
      if (replacement) chance[unit] = Math.max(chance[unit], this.chanceOfPlannedOutage(unit, group));
      total += status[unit] === WORKING ? strikes : status[unit] === SPARE ? strikes * dormancy : 0;
    }
    this.stayShare[index] = stayShare;
    this.exposure[index] = total;
    this.hasTurnover ||= stayShare < 1;
  }

  /** How long within the window a unit that fails will stay down. Also sets what `exposureFrom` needs for the group. */
  private stayOf({ index, first, life }: UnitGroup, distance: number): number {
    const { downTimes, length, freeCrews } = this;
    const outage = downTimes.outages[index];
    const { renewal, inspection } = downTimes.times[index];
    this.renewal = renewal;
    this.untilSeen = inspection ? downTimes.calendar.waitForInspection(first) : 0;
    this.span = outage && life ? Math.min(length, this.hazardSpan, life.mean) : length;
    this.spansInWindow = length / this.span;
    if (!outage || freeCrews <= 0) return length;
    return Math.min(length, Math.max(this.untilSeen, outage.effectiveLength((distance - 1) / freeCrews)));
  }

  /** The failures of an unloaded unit of this age that the window holds. */
  private exposureFrom(group: UnitGroup, age: number): number {
    if (this.renewal < Infinity) return this.exposureUnderRenewal(group, age);
    return Math.min(1, group.roughExposure(age, this.span)) * this.spansInWindow;
  }

  /** A strike that only wears a unit gains as much as the chance that the remaining strikes follow. */
  discountWear(gain: Float64Array): void {
    for (const { first, end, phases, rate } of this.basis.focus.groups) {
      for (let unit = first; unit < end && phases > 1; unit++)
        gain[unit] *= chanceOfStrikes(rate * this.length, phases - 1 - this.state.phase[unit]);
    }
  }

  private exposureUnderRenewal(group: UnitGroup, age: number): number {
    const { renewal } = this;
    const wait = group.spec.replacement ? renewal - age : this.untilSeen;
    const before = Math.max(0, Math.min(this.length, wait));
    const after = this.length - before;
    const perRenewal = Math.min(1, group.exposure(0, Math.min(after, renewal)));
    return Math.min(1, group.exposure(age, before)) + perRenewal * Math.max(1, after / renewal);
  }

  /** Sure if it is due within the window. From a regeneration state, where the window floats, as often as it comes round. */
  private chanceOfPlannedOutage(unit: number, { replacement, index }: UnitGroup): number {
    const { state, renewal } = this;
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
