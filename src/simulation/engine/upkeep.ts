import { Calendar } from "./calendar.js";
import type { Engine } from "./engine.js";
import { HIDDEN, REPLACING, SWITCHING, WAITING } from "./state.js";

/** The rules of inspection and of planned replacement. */
export class Upkeep {
  readonly calendar: Calendar;

  constructor(private readonly engine: Engine) {
    this.calendar = new Calendar(engine.state, engine.history, engine.random);
  }

  /** Hides a unit that has just failed, if it is one that is inspected. Returns whether it did. */
  hide(unit: number): boolean {
    if (!this.calendar.inspectionsOf[unit]) return false;
    this.engine.state.setStatus(unit, HIDDEN);
    this.calendar.expect(unit);
    return true;
  }

  /** Carries out one visit of a schedule. */
  visit(index: number): void {
    const { units, replaces, detects, renews } = this.engine.state.schedules[index];
    this.engine.events++;
    if (replaces) this.replace(units.filter((unit) => this.engine.state.status[unit] < SWITCHING));
    else for (const unit of units) this.inspect(unit, detects, renews);
    this.calendar.bookNext(index);
  }

  /** Call when a unit reaches its replacement age. */
  retire(unit: number): void {
    this.engine.events++;
    this.replace([unit]);
  }

  private replace(units: Iterable<number>): void {
    const { engine } = this;
    for (const unit of units) {
      const group = engine.state.groupOf[unit];
      if (group.replacement) {
        engine.takeOut(unit, REPLACING);
        engine.startWork(unit, engine.replacements[group.index]);
      } else this.renew(unit);
    }
  }

  /** Takes a unit's age and wear away, and leaves its status as it is. */
  renew(unit: number): void {
    const { state, history, hazards } = this.engine;
    history.protect(unit);
    state.age[unit] = state.rejuvenation[unit] = state.phase[unit] = 0;
    state.agedAt[unit] = state.operatingTime;
    hazards.move(unit, state.status[unit]);
  }

  private inspect(unit: number, detects: number, renews: boolean): void {
    const { engine } = this;
    const { status, phase, groupOf } = engine.state;
    const { wears, phases, spec } = groupOf[unit];
    const isHidden = status[unit] === HIDDEN;
    const showsWear = renews && wears && status[unit] < WAITING && (phases === 1 || phase[unit] >= spec.wearShowsAfter);
    if (!(isHidden || showsWear) || !engine.chance.happens(detects)) return;
    if (renews) this.renew(unit);
    if (isHidden && renews) engine.bringBack(unit);
    else if (isHidden) {
      engine.hazards.move(unit, WAITING);
      engine.joinQueue(unit);
    }
  }
}
