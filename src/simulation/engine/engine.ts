import { Random } from "../../math/random.js";
import type { CompiledModel } from "../../model/compile.js";
import { Chance } from "./chance.js";
import { Hazards } from "./hazards.js";
import { History } from "./history.js";
import { Logic } from "./logic.js";
import { RiskOrder } from "./risk-order.js";
import { IN_REPAIR, NO_UNIT, REPLACING, SPARE, State, SWITCHING, WAITING, WORKING } from "./state.js";
import { Supply } from "./supply.js";
import type { UnitGroup } from "./unit-group.js";
import { Upkeep } from "./upkeep.js";

// What comes next, in the order in which simultaneous events are taken.
const WORK_ENDS = 0;
const LIFE_ENDS = 1;
const POOL_FAILS = 2;
const LIVES_EXPIRE = 3;
const UNIT_RETIRES = 4;
const VISIT_COMES = 5;

export { NO_UNIT };

const LEAST_EXPOSURE = 1e-300;

/** The rules of a model: what happens next, and all that follows from it. Samplers and the Markov generator drive it. */
export class Engine {
  readonly state: State;
  readonly history: History;
  readonly hazards: Hazards;
  readonly random = new Random(0);
  readonly chance = new Chance(this.random);
  /** Only if the model has gates with a memory, dependencies or restrictions. */
  readonly logic: Logic | undefined;
  readonly upkeep: Upkeep;
  /** Events simulated so far. Rewinding does not take them back. */
  events = 0;

  /** Set by `lookAhead`. */
  nextTime = Infinity;
  private nextKind = WORK_ENDS;
  /** The unit whose repair was started last. Samplers that tilt repair times read and clear it. */
  lastRepairStarted = NO_UNIT;

  /** By group. */
  readonly repairs: Supply[];
  readonly replacements: Supply[];
  private readonly switchovers: Supply[];
  /** By unit, for those in a common cause. */
  private readonly ownShares: number[] = [];
  private readonly riskOrder: RiskOrder | undefined;
  private turn = 0;

  constructor(readonly model: CompiledModel) {
    this.state = new State(model);
    this.history = new History(this.state);
    this.hazards = new Hazards(this.state, this.history, this.random);
    const { state, history, hazards } = this;
    this.logic = state.regions && new Logic(state, state.regions, history, hazards);
    this.upkeep = new Upkeep(this);
    this.riskOrder = model.crewOrder === "risk" ? new RiskOrder(state, history, this.logic) : undefined;
    const supplies = (law: "repair" | "switchover" | "replacement") =>
      this.state.groups.map((group) => new Supply(group[law], this.random));
    this.repairs = supplies("repair");
    this.switchovers = supplies("switchover");
    this.replacements = supplies("replacement");
    for (const { units, ownShare } of model.commonCauses) for (const unit of units) this.ownShares[unit] = ownShare;
    for (let unit = 0; unit < model.unitCount && !state.isPlain; unit++) {
      state.lives.remove(unit);
      hazards.bookRetirement(unit);
    }
    history.mark();
  }

  /** Switches to another random stream, with nothing left over from the last. */
  reseed(seed: number, stream: string): void {
    this.random.restart(seed, stream);
    this.hazards.discardSamples();
    for (const supply of this.repairs) supply.discard();
    for (const supply of this.switchovers) supply.discard();
    for (const supply of this.replacements) supply.discard();
  }

  /** Goes back to time 0 with every unit up. The caller then draws the lives. */
  reset(): void {
    this.history.rewindAll();
    this.turn = 0;
    this.lastRepairStarted = NO_UNIT;
    this.hazards.redrawPool();
    if (!this.state.isPlain) this.upkeep.calendar.start();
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
    if (!state.isPlain) this.lookAheadForUpkeep();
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
    // Gates with a memory must see a tie as a tie.
    for (this.lookAhead(); this.nextTime === this.state.time; this.lookAhead()) {
      const unit = this.takeOneEvent();
      if (struck === NO_UNIT) struck = unit;
    }
    this.settle();
    return struck;
  }

  /** `fail`, leaving it to chance whether the failure is contained. */
  failByChance(unit: number): void {
    this.fail(unit, this.isCoveredByChance(unit));
  }

  /** Lets the system run its natural course. */
  runUntil(time: number): void {
    for (this.lookAhead(); this.nextTime <= time; this.lookAhead()) this.takeNextEvent();
    this.advanceTo(time);
  }

  /**
   * A unit's hazard strikes now, or its fixed probability comes true. In a plain model it is then failed. Otherwise it
   * may only wear, the draw may belong to its common cause, or it may be a common-cause event that fails others.
   */
  fail(unit: number, isCovered: boolean): void {
    this.strike(unit, isCovered);
    if (!this.state.isPlain) this.settle(this.state.groupOf[unit].life === undefined);
  }

  /** Ends a unit's repair, replacement or switch-over now. */
  finishWork(unit: number): void {
    this.endWork(unit);
    if (!this.state.isPlain) this.settle();
  }

  /** Ends an instant of a model that is not plain. Call it after any of the methods below. */
  settle(isStart = false): void {
    const { queue } = this.state;
    this.logic?.settle(this.chance, isStart);
    while (queue.size > 0 && this.state.busyCrews < this.model.crewCount) this.serveQueue();
  }

  /** Fails a unit that has not failed, whatever its wear. */
  breakDown(unit: number, isCovered: boolean): void {
    const { state } = this;
    this.takeOut(unit, WAITING);
    if (!isCovered) state.setUncovered(unit, 1);
    if (!state.isPlain && this.upkeep.hide(unit)) return;
    if (!state.groupOf[unit].repair) return;
    if (state.isPlain && state.busyCrews < this.model.crewCount) this.startRepair(unit);
    else this.joinQueue(unit);
  }

  /** Takes a unit out of service, and lets its group make up for it. */
  takeOut(unit: number, status: number): void {
    const { state } = this;
    const group = state.groupOf[unit];
    if (state.status[unit] === SWITCHING) {
      this.history.protect(unit);
      state.work.remove(unit);
    }
    this.hazards.move(unit, status);
    state.phase[unit] = 0;
    if (group.loadReach > 0) this.hazards.spreadLoad(unit, group);
    if (group.hasStandby) this.bringInSpare(group);
  }

  bringBack(unit: number): void {
    const group = this.state.groupOf[unit];
    this.state.setUncovered(unit, 0);
    this.hazards.move(unit, group.hasStandby ? SPARE : WORKING);
    if (group.loadReach > 0) this.hazards.spreadLoad(unit, group);
    if (group.hasStandby) this.bringInSpare(group);
  }

  joinQueue(unit: number): void {
    this.state.queue.set(unit, this.model.crewOrder === "listed" ? unit : this.turn++);
  }

  /** Sets when a unit's repair or switch-over ends. */
  scheduleWork(unit: number, time: number): void {
    this.history.protect(unit);
    this.state.work.set(unit, time);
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

  private isCoveredByChance(unit: number): boolean {
    const { isAlwaysCovered, spec } = this.state.groupOf[unit];
    return isAlwaysCovered || this.chance.happens(spec.coverage);
  }

  private strike(unit: number, isCovered: boolean): void {
    this.events++;
    if (this.state.isPlain || this.strikesHome(unit)) this.breakDown(unit, isCovered);
  }

  /** Does all that a hazard may do other than fail its own unit. Returns whether that is still to be done. */
  private strikesHome(unit: number): boolean {
    const { status, phase, groupOf } = this.state;
    const { spec, phases, first, ages } = groupOf[unit];
    if (spec.strikes) {
      for (const other of spec.strikes[unit - first]) {
        if (status[other] < WAITING) this.breakDown(other, this.isCoveredByChance(other));
      }
      return false;
    }
    if (status[unit] >= WAITING) return false;
    // A unit keeps its whole hazard, and sheds the share that its common cause stands for.
    if (phase[unit] === phases - 1 && this.chance.happens(this.ownShares[unit] ?? 1)) return true;
    this.history.protect(unit);
    if (phases > 1) phase[unit]++;
    if (ages) this.hazards.move(unit, status[unit]);
    return false;
  }

  private endWork(unit: number): void {
    const { state } = this;
    const group = state.groupOf[unit];
    this.events++;
    this.history.protect(unit);
    state.work.remove(unit);
    if (state.status[unit] === SWITCHING) {
      this.hazards.move(unit, WORKING);
      return;
    }
    if (state.status[unit] === REPLACING) this.upkeep.renew(unit);
    else if (group.ages) {
      const operated = state.age[unit] + state.rejuvenation[unit];
      state.age[unit] = (1 - group.spec.improvement) * operated;
      state.rejuvenation[unit] = operated - state.age[unit];
    }
    this.bringBack(unit);
    if (state.isPlain && state.queue.size > 0) this.serveQueue();
  }

  private serveQueue(): void {
    const { queue } = this.state;
    const next = this.riskOrder ? this.riskOrder.choose() : queue.units[0];
    this.history.protect(next);
    queue.remove(next);
    this.startRepair(next);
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

  startWork(unit: number, durations: Supply): void {
    const { time, work, workStarted } = this.state;
    workStarted[unit] = time;
    work.newKey = time + durations.samples[durations.take()];
    work.place(unit);
  }
}
