import { Random } from "../../math/random.js";
import type { CompiledModel } from "../../model/compile.js";
import type { Fleet } from "./fleet.js";
import { History } from "./history.js";
import { RiskOrder } from "./risk-order.js";
import { IN_REPAIR, SPARE, State, SWITCHING, WAITING, WORKING } from "./state.js";

// What comes next, in the order in which simultaneous events are taken.
export const WORK_ENDS = 0;
const LIFE_ENDS = 1;
const POOL_FAILS = 2;
const LIVES_EXPIRE = 3;

export const NO_UNIT = -1;

/** The rules of a model: what happens next, and all that follows from it. Every sampler drives one of these. */
export class Engine {
  readonly state: State;
  readonly history: History;
  readonly random = new Random(0);
  /** Events simulated so far. Rewinding does not take them back. */
  events = 0;

  /** Set by `lookAhead`. */
  nextTime = Infinity;
  nextKind = WORK_ENDS;
  /** The unit whose repair was started last. Samplers that tilt repair times read and clear it. */
  lastRepairStarted = NO_UNIT;

  private turn = 0;
  private readonly riskOrder: RiskOrder | undefined;

  constructor(readonly model: CompiledModel) {
    this.state = new State(model);
    this.history = new History(this.state);
    this.riskOrder = model.crewOrder === "risk" ? new RiskOrder(this.state) : undefined;
    this.history.mark();
  }

  /** Goes back to time 0 with every unit up. The caller then draws the lives. */
  reset(): void {
    this.history.rewindAll();
    this.turn = 0;
    this.lastRepairStarted = NO_UNIT;
    this.redrawPool();
  }

  /** Finds the next event, without changing the state. */
  lookAhead(): void {
    const { state } = this;
    this.nextTime = state.work.keys[0];
    this.nextKind = WORK_ENDS;
    if (state.isSuspended) return;
    const lifeEnds = state.lives.keys[0];
    const byClock = state.time + (Math.min(lifeEnds, state.livesKnownUntil) - state.operatingTime);
    if (byClock < this.nextTime) {
      this.nextTime = Math.max(byClock, state.time);
      this.nextKind = lifeEnds <= state.livesKnownUntil ? LIFE_ENDS : LIVES_EXPIRE;
    }
    const byPool = state.time + state.poolExposure / state.rates.total;
    if (byPool < this.nextTime) {
      this.nextTime = byPool;
      this.nextKind = POOL_FAILS;
    }
  }

  /** Lets time pass, up to the next event at most. */
  advanceTo(time: number): void {
    const { state } = this;
    const span = time - state.time;
    state.time = time;
    if (state.isSuspended) return;
    state.operatingTime += span;
    state.poolExposure = Math.max(Number.MIN_VALUE, state.poolExposure - span * state.rates.total);
  }

  /** Carries out the event that `lookAhead` found, once time has reached it. Returns the unit that failed, if any. */
  fire(): number {
    const { state, nextKind } = this;
    if (nextKind === WORK_ENDS) this.finishWork(state.work.units[0]);
    else if (nextKind === LIVES_EXPIRE) this.drawAllLives();
    else {
      const unit = nextKind === LIFE_ENDS ? state.lives.units[0] : state.rates.pick(this.random);
      if (nextKind === POOL_FAILS) this.redrawPool();
      const { coverage } = state.fleetOf[unit].group;
      this.fail(unit, coverage === 1 || this.random.uniform() < coverage);
      return unit;
    }
    return NO_UNIT;
  }

  /** Lets the system run its natural course. */
  runUntil(time: number): void {
    for (this.lookAhead(); this.nextTime <= time; this.lookAhead()) {
      this.advanceTo(this.nextTime);
      this.fire();
    }
    this.advanceTo(time);
  }

  fail(unit: number, isCovered: boolean): void {
    const { state } = this;
    const fleet = state.fleetOf[unit];
    this.events++;
    if (state.status[unit] === SWITCHING) {
      this.history.protect(unit);
      state.work.remove(unit);
    }
    this.move(unit, WAITING);
    if (!isCovered) state.setUncovered(unit, 1);
    if (fleet.loadReach > 0) this.spreadLoad(unit, fleet);
    if (fleet.hasStandby) this.bringInSpare(fleet);
    if (!fleet.repair) return;
    if (state.busyCrews < this.model.crewCount) this.startRepair(unit);
    else state.queue.set(unit, this.model.crewOrder === "listed" ? unit : this.turn++);
  }

  /** Ends a unit's repair or switch-over now. */
  finishWork(unit: number): void {
    const { state } = this;
    const fleet = state.fleetOf[unit];
    this.events++;
    this.history.protect(unit);
    state.work.remove(unit);
    if (state.status[unit] === SWITCHING) {
      this.move(unit, WORKING);
      return;
    }
    if (fleet.ages) {
      const age = state.ageAfterRepair(unit);
      state.rejuvenation[unit] += state.age[unit] - age;
      state.age[unit] = age;
    }
    state.setUncovered(unit, 0);
    if (fleet.loadReach > 0) this.restoreWithLoad(unit, fleet);
    else this.move(unit, fleet.hasStandby ? SPARE : WORKING);
    if (fleet.hasStandby) this.bringInSpare(fleet);
    if (state.queue.size === 0) return;
    const next = this.riskOrder ? this.riskOrder.choose() : state.queue.units[0];
    this.history.protect(next);
    state.queue.remove(next);
    this.startRepair(next);
  }

  redrawPool(): void {
    this.state.poolExposure = this.random.exponential();
  }

  /** Draws every ageing unit's time of failure anew, given its age. */
  drawAllLives(): void {
    for (const fleet of this.state.fleets) {
      for (let unit = fleet.first; fleet.ages && unit < fleet.end; unit++) {
        this.history.protect(unit);
        this.drawLife(unit);
      }
    }
    this.state.livesKnownUntil = Infinity;
  }

  /** Sets when a unit's repair or switch-over ends. */
  scheduleWork(unit: number, time: number): void {
    this.history.protect(unit);
    this.state.work.set(unit, time);
  }

  private move(unit: number, status: number): void {
    this.history.protect(unit);
    this.bankAge(unit);
    this.state.setStatus(unit, status);
    this.reschedule(unit);
  }

  /** Call before a unit's pace changes. */
  private bankAge(unit: number): void {
    const { state } = this;
    if (!state.fleetOf[unit].ages) return;
    state.age[unit] = state.ageOf(unit);
    state.agedAt[unit] = state.operatingTime;
  }

  /** Call after a unit's hazard has changed. */
  private reschedule(unit: number): void {
    if (this.state.fleetOf[unit].ages) this.drawLife(unit);
    else this.state.updateRate(unit);
  }

  private drawLife(unit: number): void {
    const { state, random } = this;
    const { life } = state.fleetOf[unit];
    const pace = state.paceOf(unit);
    const load = state.load[unit];
    if (!life || pace === 0 || load === 0) {
      state.lives.remove(unit);
      return;
    }
    const age = state.ageOf(unit);
    const span = age === 0 && load === 1 ? life.sample(random) : life.residualLife(age, random.exponential() / load);
    state.lives.set(unit, state.operatingTime + span / pace);
  }

  private restoreWithLoad(unit: number, fleet: Fleet): void {
    const { state } = this;
    this.bankAge(unit);
    state.setStatus(unit, fleet.hasStandby ? SPARE : WORKING);
    state.load[unit] = state.loadOn(unit);
    this.reschedule(unit);
    this.spreadLoad(unit, fleet);
  }

  /** Updates the load on the units that feel this one's failure or repair. */
  private spreadLoad(unit: number, fleet: Fleet): void {
    const { state } = this;
    const { load, count } = fleet.group;
    if (load?.on === "groupFailures") {
      if (fleet.failed <= fleet.loadReach) for (let other = fleet.first; other < fleet.end; other++) this.reload(other);
      return;
    }
    const reach = Math.min(fleet.loadReach, load?.circular ? count - 1 : fleet.end - 1 - unit);
    for (let after = unit + 1; after <= unit + reach; after++) {
      const other = after < fleet.end ? after : after - count;
      if (state.status[other] >= WAITING) continue;
      this.reload(other);
      return;
    }
  }

  private reload(unit: number): void {
    const { state } = this;
    const load = state.loadOn(unit);
    if (load === state.load[unit] || state.status[unit] >= WAITING) return;
    this.history.protect(unit);
    state.load[unit] = load;
    this.reschedule(unit);
  }

  private bringInSpare(fleet: Fleet): void {
    if (fleet.spares === 0 || fleet.manned >= fleet.group.active) return;
    const { state } = this;
    const unit = state.status.indexOf(SPARE, fleet.first);
    this.move(unit, fleet.switchover ? SWITCHING : WORKING);
    if (!fleet.switchover) return;
    state.workStarted[unit] = state.time;
    state.work.set(unit, state.time + fleet.switchover.sample(this.random));
  }

  private startRepair(unit: number): void {
    const { state } = this;
    const { repair } = state.fleetOf[unit];
    if (!repair) return;
    state.setStatus(unit, IN_REPAIR);
    state.workStarted[unit] = state.time;
    state.work.set(unit, state.time + repair.sample(this.random));
    this.lastRepairStarted = unit;
  }
}
