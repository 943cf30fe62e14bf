import { Calendar } from "./calendar.js";
import type { Rules } from "./rules.js";
import { HIDDEN, REPLACING, SWITCHING, WAITING } from "./state.js";

/** The rules of inspection and of planned replacement. */
export class Upkeep {
  readonly calendar: Calendar;

  constructor(private readonly rules: Rules) {
    this.calendar = new Calendar(rules.state, rules.history, rules.random);
  }

  /** Hides a unit that has just failed, if it is one that is inspected. Returns whether it did. */
  hide(unit: number): boolean {
    if (!this.calendar.inspectionsOf[unit]) return false;
    this.rules.state.setStatus(unit, HIDDEN);
    this.calendar.expect(unit);
    return true;
  }

  /** Carries out one visit of a schedule. */
  visit(index: number): void {
    const { units, replaces, detects, renews } = this.rules.state.schedules[index];
    this.rules.events++;
    if (replaces) this.replace(units.filter((unit) => this.rules.state.status[unit] < SWITCHING));
    else for (const unit of units) this.inspect(unit, detects, renews);
    this.calendar.bookNext(index);
  }

  /** Call when a unit reaches its replacement age. */
  retire(unit: number): void {
    this.rules.events++;
    this.replace([unit]);
  }

  private replace(units: Iterable<number>): void {
    const { rules } = this;
    for (const unit of units) {
      const group = rules.state.groupOf[unit];
      if (group.replacement) {
        rules.takeOut(unit, REPLACING);
        rules.startWork(unit, rules.replacements[group.index]);
      } else this.renew(unit);
    }
  }

  /** Takes a unit's age and wear away, and leaves its status as it is. */
  renew(unit: number): void {
    const { state, history, hazards } = this.rules;
    history.protect(unit);
    state.age[unit] = state.rejuvenation[unit] = state.phase[unit] = 0;
    state.agedAt[unit] = state.operatingTime;
    hazards.move(unit, state.status[unit]);
  }

  private inspect(unit: number, detects: number, renews: boolean): void {
    const { rules } = this;
    const { status, phase, groupOf } = rules.state;
    const { wears, phases, spec } = groupOf[unit];
    const isHidden = status[unit] === HIDDEN;
    const showsWear = renews && wears && status[unit] < WAITING && (phases === 1 || phase[unit] >= spec.wearShowsAfter);
    if (!(isHidden || showsWear) || !rules.chance.happens(detects)) return;
    if (renews) this.renew(unit);
    if (isHidden && renews) rules.bringBack(unit);
    else if (isHidden) {
      rules.hazards.move(unit, WAITING);
      rules.joinQueue(unit);
    }
  }
}
