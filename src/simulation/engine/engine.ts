import { Random } from "../../math/random.js";
import type { CompiledModel } from "../../model/compile.js";
import { refuseFeatures } from "../../model/features.js";
import { Hazards } from "./hazards.js";
import { History } from "./history.js";
import { RiskOrder } from "./risk-order.js";
import { IN_REPAIR, SPARE, State, SWITCHING, WAITING, WORKING } from "./state.js";
import { Supply } from "./supply.js";
import type { UnitGroup } from "./unit-group.js";

// What comes next, in the order in which simultaneous events are taken.
const WORK_ENDS = 0;
const LIFE_ENDS = 1;
const POOL_FAILS = 2;
const LIVES_EXPIRE = 3;

export const NO_UNIT = -1;
const LEAST_EXPOSURE = 1e-300;

/** The rules of a model: what happens next, and all that follows from it. Every sampler drives one of these. */
export class Engine {
  readonly state: State;
  readonly history: History;
  readonly hazards: Hazards;
  readonly random = new Random(0);
  /** Events simulated so far. Rewinding does not take them back. */
  events = 0;

  /** Set by `lookAhead`. */
  nextTime = Infinity;
  private nextKind = WORK_ENDS;
  /** The unit whose repair was started last. Samplers that tilt repair times read and clear it. */
  lastRepairStarted = NO_UNIT;

  /** By group. */
  readonly repairs: Supply[];
  private readonly switchovers: Supply[];
  private readonly riskOrder: RiskOrder | undefined;
  private turn = 0;

  constructor(readonly model: CompiledModel) {
    refuseFeatures(model);
    this.state = new State(model);
    this.history = new History(this.state);
    this.hazards = new Hazards(this.state, this.history, this.random);
    this.riskOrder = model.crewOrder === "risk" ? new RiskOrder(this.state) : undefined;
    const supplies = (law: "repair" | "switchover") =>
      this.state.groups.map((group) => new Supply(group[law], this.random));
    this.repairs = supplies("repair");
    this.switchovers = supplies("switchover");
    this.history.mark();
  }

  /** Switches to another random stream, with nothing left over from the last. */
  reseed(seed: number, stream: string): void {
    this.random.restart(seed, stream);
    this.hazards.discardSamples();
    for (const supply of this.repairs) supply.discard();
    for (const supply of this.switchovers) supply.discard();
  }

  /** Goes back to time 0 with every unit up. The caller then draws the lives. */
  reset(): void {
    this.history.rewindAll();
    this.turn = 0;
    this.lastRepairStarted = NO_UNIT;
    this.hazards.redrawPool();
  }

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
  }

  /** Lets time pass, up to the next event at most. */
  advanceTo(time: number): void {
    this.nextTime = time;
    this.advance();
  }

  /** Carries out the event that `lookAhead` found. Returns the unit that failed, if any. */
  takeNextEvent(): number {
    const { state, nextKind } = this;
    this.advance();
    if (nextKind === WORK_ENDS) this.finishWork(state.work.units[0]);
    else if (nextKind === LIVES_EXPIRE) this.hazards.drawAllLives();
    else {
      const unit = nextKind === LIFE_ENDS ? state.lives.units[0] : state.rates.pick(this.random);
      if (nextKind === POOL_FAILS) this.hazards.redrawPool();
      if (!this.hazards.thins || this.hazards.confirmsFailure(unit, nextKind === LIFE_ENDS)) {
        this.failByChance(unit);
        return unit;
      }
      this.events++;
    }
    return NO_UNIT;
  }

  /** Fails a unit, and leaves it to chance whether the failure is contained. */
  failByChance(unit: number): void {
    const { isAlwaysCovered, spec } = this.state.groupOf[unit];
    this.fail(unit, isAlwaysCovered || this.random.uniform() < spec.coverage);
  }

  /** Lets the system run its natural course. */
  runUntil(time: number): void {
    for (this.lookAhead(); this.nextTime <= time; this.lookAhead()) this.takeNextEvent();
    this.advanceTo(time);
  }

  fail(unit: number, isCovered: boolean): void {
    const { state } = this;
    const group = state.groupOf[unit];
    this.events++;
    if (state.status[unit] === SWITCHING) {
      this.history.protect(unit);
      state.work.remove(unit);
    }
    this.hazards.move(unit, WAITING);
    if (!isCovered) state.setUncovered(unit, 1);
    if (group.loadReach > 0) this.hazards.spreadLoad(unit, group);
    if (group.hasStandby) this.bringInSpare(group);
    if (!group.repair) return;
    if (state.busyCrews < this.model.crewCount) this.startRepair(unit);
    else state.queue.set(unit, this.model.crewOrder === "listed" ? unit : this.turn++);
  }

  /** Ends a unit's repair or switch-over now. */
  finishWork(unit: number): void {
    const { state } = this;
    const group = state.groupOf[unit];
    this.events++;
    this.history.protect(unit);
    state.work.remove(unit);
    if (state.status[unit] === SWITCHING) {
      this.hazards.move(unit, WORKING);
      return;
    }
    if (group.ages) {
      const operated = state.age[unit] + state.rejuvenation[unit];
      state.age[unit] = (1 - group.spec.improvement) * operated;
      state.rejuvenation[unit] = operated - state.age[unit];
    }
    state.setUncovered(unit, 0);
    this.hazards.move(unit, group.hasStandby ? SPARE : WORKING);
    if (group.loadReach > 0) this.hazards.spreadLoad(unit, group);
    if (group.hasStandby) this.bringInSpare(group);
    if (state.queue.size === 0) return;
    const next = this.riskOrder ? this.riskOrder.choose() : state.queue.units[0];
    this.history.protect(next);
    state.queue.remove(next);
    this.startRepair(next);
  }

  /** Sets when a unit's repair or switch-over ends. */
  scheduleWork(unit: number, time: number): void {
    this.history.protect(unit);
    this.state.work.set(unit, time);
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

  private bringInSpare(group: UnitGroup): void {
    if (group.spares === 0 || !group.hasVacancy) return;
    const { state } = this;
    const unit = state.status.indexOf(SPARE, group.first);
    this.hazards.move(unit, group.switchover ? SWITCHING : WORKING);
    if (group.switchover) this.startWork(unit, this.switchovers[group.index]);
  }

  private startRepair(unit: number): void {
    const { state } = this;
    state.status[unit] = IN_REPAIR;
    state.busyCrews++;
    this.startWork(unit, this.repairs[state.groupOf[unit].index]);
    this.lastRepairStarted = unit;
  }

  private startWork(unit: number, durations: Supply): void {
    const { time, work, workStarted } = this.state;
    workStarted[unit] = time;
    work.newKey = time + durations.samples[durations.take()];
    work.place(unit);
  }
}
