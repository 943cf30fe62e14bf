import type { Calendar } from "../../engine/calendar.js";
import { NO_UNIT } from "../../engine/engine.js";
import { HIDDEN, IN_REPAIR, type State } from "../../engine/state.js";
import { type GroupTimes, groupTimesOf } from "../../long-run/group-times.js";
import type { Focus } from "../focus.js";
import type { RepairStrata } from "../repair-strata.js";

/** How long each unit that is on its way back will stay down: known where its end has been drawn, else anticipated. */
export class DownTimes {
  count = 0;
  /** The first `count` entries are those units. */
  readonly units: Int32Array;
  /** By unit: the time until it is back. */
  readonly lasts: Float64Array;
  /** By unit: the time until a repair of unknown length starts, or −1 if the end is known. */
  readonly waits: Float64Array;
  /** By unit: the length that was assumed for such a repair. */
  readonly anticipated: Float64Array;
  readonly times: GroupTimes[];

  constructor(
    private readonly state: State,
    readonly calendar: Calendar,
    private readonly focus: Focus,
    /** By group. */
    readonly strata: (RepairStrata | undefined)[],
    readonly outages: (RepairStrata | undefined)[],
  ) {
    const { unitCount } = state.model;
    this.times = groupTimesOf(state.model);
    this.units = new Int32Array(unitCount);
    this.lasts = new Float64Array(unitCount);
    this.anticipated = new Float64Array(unitCount);
    this.waits = new Float64Array(unitCount);
  }

  /** `distance` more failures are needed. The repair of `undecided`, if there is one, is about to be redrawn. */
  list(distance: number, undecided: number): void {
    const { state } = this;
    const { work, queue, model } = state;
    this.count = 0;
    let untilCrewIsFree = Infinity;
    for (let slot = 0; slot < work.size; slot++) {
      const unit = work.units[slot];
      if (unit === undecided) this.anticipate(unit, 0, distance / (1 + model.crewCount - state.busyCrews));
      else this.add(unit, -1, work.keys[slot] - state.time);
      if (state.status[unit] === IN_REPAIR) untilCrewIsFree = Math.min(untilCrewIsFree, this.lasts[unit]);
    }
    for (let slot = 0; slot < queue.size; slot++) {
      const unit = queue.units[slot];
      const othersFirst = ((queue.size - 1) * this.lengthOf(unit, 1)) / (2 * model.crewCount);
      this.anticipate(unit, untilCrewIsFree + othersFirst, (distance + 1) / model.crewCount);
      // How long the undecided repair takes is itself part of the chance that this unit is still down later.
      if (undecided !== NO_UNIT) this.waits[unit] = othersFirst;
    }
    if (state.schedules.length > 0) this.listHidden(Math.max(1, distance));
  }

  /** The chance that a listed unit is still down after `span`. */
  chanceToOutlast(unit: number, span: number): number {
    const { group, inspection, repairTime } = this.times[this.state.groupOf[unit].index];
    if (inspection && this.state.status[unit] === HIDDEN) {
      const toMiss = (span - repairTime - this.calendar.waitForInspection(unit)) / inspection.gap;
      const { detects, isPeriodic } = inspection;
      const missed = isPeriodic ? (1 - detects) ** Math.ceil(toMiss) : (1 - detects) * Math.exp(-detects * toMiss);
      return toMiss < 0 ? 1 : Math.max(missed, group.repair?.survival(repairTime + toMiss * inspection.gap) ?? 0);
    }
    return this.waits[unit] < 0 ? +(this.lasts[unit] > span) : (group.repair?.survival(span - this.waits[unit]) ?? 1);
  }

  /** Each lasts to its next inspection, or by the mean of the given power to a later one if that may miss it. */
  private listHidden(power: number): void {
    for (const { first, end, index, failed } of this.focus.groups) {
      const { inspection, repairTime } = this.times[index];
      for (let unit = first; unit < end && inspection && failed > 0; unit++) {
        if (this.state.status[unit] !== HIDDEN) continue;
        const { gap, detects } = inspection;
        const found = this.calendar.waitForInspection(unit) + repairTime;
        const missed = found + gap / detects;
        const share = (detects * (found / missed) ** power + 1 - detects) ** (1 / power);
        this.add(unit, -1, detects > 0 ? Math.max(Number.MIN_VALUE, missed * share) : Infinity);
      }
    }
  }

  /** The unit in focus that is back first among those that stay down for longer than `span`. */
  firstBackAfter(span: number): number {
    let first = NO_UNIT;
    for (let i = 0; i < this.count; i++) {
      const unit = this.units[i];
      const isSooner = this.lasts[unit] > span && (first === NO_UNIT || this.lasts[unit] < this.lasts[first]);
      if (isSooner && this.focus.has(unit)) first = unit;
    }
    return first;
  }

  /** The longest down time in focus that is at most `span`, or 0. */
  longestWithin(span: number): number {
    let longest = 0;
    for (let i = 0; i < this.count; i++) {
      const lasts = this.lasts[this.units[i]];
      if (lasts <= span && lasts > longest && this.focus.has(this.units[i])) longest = lasts;
    }
    return longest;
  }

  lengthOf(unit: number, power: number): number {
    return this.strata[this.state.groupOf[unit].index]?.effectiveLength(power) ?? Infinity;
  }

  private anticipate(unit: number, wait: number, power: number): void {
    this.anticipated[unit] = this.lengthOf(unit, power);
    this.add(unit, wait, wait + this.anticipated[unit]);
  }

  private add(unit: number, wait: number, lasts: number): void {
    this.units[this.count++] = unit;
    this.waits[unit] = wait;
    this.lasts[unit] = lasts;
  }
}
