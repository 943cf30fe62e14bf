import { Rules } from "./rules.js";
import { NO_UNIT } from "./state.js";

// What comes next, in the order in which simultaneous events are taken.
const WORK_ENDS = 0;
const LIFE_ENDS = 1;
const POOL_FAILS = 2;
const LIVES_EXPIRE = 3;
const UNIT_RETIRES = 4;
const VISIT_COMES = 5;

export { NO_UNIT };

const LEAST_EXPOSURE = 1e-300;

/** The event loop: it finds what happens next, lets the time pass, and applies the rules. Every sampler drives one. */
export class Engine extends Rules {
  /** Set by `lookAhead`. */
  nextTime = Infinity;
  private nextKind = WORK_ENDS;

  /** Finds the next event, without changing the state. */
  lookAhead(): void {
    const { state } = this;
    let time = state.work.keys[0];
    let kind = WORK_ENDS;
    if (!state.isSuspended) {
      const lifeEnds = state.lives.keys[0];
      const isKnown = lifeEnds <= state.livesKnownUntil;
      const byClock = state.time + ((isKnown ? lifeEnds : state.livesKnownUntil) - state.operatingTime);
      const byPool = state.time + state.poolExposure / state.rates.total;
      if (byClock < time) {
        // Rounding must not take time backwards.
        time = Math.max(byClock, state.time);
        kind = isKnown ? LIFE_ENDS : LIVES_EXPIRE;
      }
      if (byPool < time) {
        time = byPool;
        kind = POOL_FAILS;
      }
    }
    this.nextTime = time;
    this.nextKind = kind;
    if (!state.isPlain) this.lookAheadForUpkeep();
  }

  /** Whether the event that `lookAhead` found is a pick from the pool of rates. */
  get isPoolNext(): boolean {
    return this.nextKind === POOL_FAILS;
  }

  /** Lets time pass, up to the next event at most. */
  advanceTo(time: number): void {
    this.nextTime = time;
    this.advance();
  }

  /** Carries out the event that `lookAhead` found. Returns the unit whose hazard struck, if any. */
  takeNextEvent(): number {
    let struck = this.takeOneEvent();
    if (this.state.isPlain) return struck;
    // Gates with a memory must see a tie as a tie. The count ends a run of ties that only rounding has made.
    for (let left = 4 * this.model.unitCount + this.state.schedules.length; left > 0; left--) {
      this.lookAhead();
      if (this.nextTime > this.state.time || this.nextKind === POOL_FAILS) break;
      const unit = this.takeOneEvent();
      if (struck === NO_UNIT) struck = unit;
    }
    this.settle();
    return struck;
  }

  /** Lets the system run its natural course. */
  runUntil(time: number): void {
    for (this.lookAhead(); this.nextTime <= time; this.lookAhead()) this.takeNextEvent();
    this.advanceTo(time);
  }

  private lookAheadForUpkeep(): void {
    const { time, operatingTime, retirements, visits, isSuspended } = this.state;
    const byAge = isSuspended ? Infinity : time + Math.max(0, retirements.keys[0] - operatingTime);
    if (Math.min(byAge, visits.keys[0]) >= this.nextTime) return;
    this.nextTime = Math.min(byAge, visits.keys[0]);
    this.nextKind = byAge <= visits.keys[0] ? UNIT_RETIRES : VISIT_COMES;
  }

  private takeOneEvent(): number {
    const { state, nextKind } = this;
    this.advance();
    if (nextKind === WORK_ENDS) this.endWork(state.work.units[0]);
    else if (nextKind < LIVES_EXPIRE) {
      const unit = nextKind === LIFE_ENDS ? state.lives.units[0] : state.rates.pick(this.random);
      if (nextKind === POOL_FAILS) this.hazards.redrawPool();
      if (!this.hazards.thins || this.hazards.confirmsFailure(unit, nextKind === LIFE_ENDS)) {
        this.strike(unit, this.isCoveredByChance(unit));
        return unit;
      }
      this.events++;
    } else if (nextKind === LIVES_EXPIRE) this.hazards.drawAllLives();
    else if (nextKind === VISIT_COMES) this.upkeep.visit(state.visits.units[0]);
    else this.upkeep.retire(state.retirements.units[0]);
    return NO_UNIT;
  }

  private advance(): void {
    const { state } = this;
    const span = this.nextTime - state.time;
    state.time = this.nextTime;
    if (state.isSuspended) return;
    state.operatingTime += span;
    const exposure = state.poolExposure - span * state.rates.total;
    // It must stay positive, or an empty pool would be due at 0 / 0.
    state.poolExposure = exposure > 0 ? exposure : LEAST_EXPOSURE;
  }
}
