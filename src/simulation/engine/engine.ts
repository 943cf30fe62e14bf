import { Random } from "../../math/random.js";
import type { CompiledModel } from "../../model/compile.js";
import type { Fleet } from "./fleet.js";
import { History } from "./history.js";
import { RiskOrder } from "./risk-order.js";
import { IN_REPAIR, SPARE, State, SWITCHING, WAITING, WORKING } from "./state.js";
import { Supply } from "./supply.js";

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
  readonly random = new Random(0);
  /** Events simulated so far. Rewinding does not take them back. */
  events = 0;

  /** Set by `lookAhead`. */
  nextTime = Infinity;
  private nextKind = WORK_ENDS;
  /** The unit whose repair was started last. Samplers that tilt repair times read and clear it. */
  lastRepairStarted = NO_UNIT;

  private turn = 0;
  /** By group. */
  private readonly newLives: Supply[];
  private readonly repairs: Supply[];
  private readonly switchovers: Supply[];
  private readonly riskOrder: RiskOrder | undefined;

  constructor(readonly model: CompiledModel) {
    this.state = new State(model);
    this.history = new History(this.state);
    this.riskOrder = model.crewOrder === "risk" ? new RiskOrder(this.state) : undefined;
    const supplies = (law: "life" | "repair" | "switchover") =>
      this.state.fleets.map((fleet) => new Supply(fleet[law], this.random));
    this.newLives = supplies("life");
    this.repairs = supplies("repair");
    this.switchovers = supplies("switchover");
    this.history.mark();
  }

  /** Switches to another random stream, with nothing left over from the last. */
  reseed(seed: number, stream: string): void {
    this.random.restart(seed, stream);
    for (const supplies of [this.newLives, this.repairs, this.switchovers])
      for (const supply of supplies) supply.discard();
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
    else if (nextKind === LIVES_EXPIRE) this.drawAllLives();
    else {
      const unit = nextKind === LIFE_ENDS ? state.lives.units[0] : state.rates.pick(this.random);
      if (nextKind === POOL_FAILS) this.redrawPool();
      this.fail(unit, state.fleetOf[unit].isAlwaysCovered || this.drawCoverage(unit));
      return unit;
    }
    return NO_UNIT;
  }

  /** Whether a failure of this unit is contained. */
  drawCoverage(unit: number): boolean {
    return this.random.uniform() < this.state.fleetOf[unit].group.coverage;
  }

  /** Lets the system run its natural course. */
  runUntil(time: number): void {
    for (this.lookAhead(); this.nextTime <= time; this.lookAhead()) this.takeNextEvent();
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
      const operated = state.age[unit] + state.rejuvenation[unit];
      state.age[unit] = (1 - fleet.group.improvement) * operated;
      state.rejuvenation[unit] = operated - state.age[unit];
    }
    state.setUncovered(unit, 0);
    this.move(unit, fleet.hasStandby ? SPARE : WORKING);
    if (fleet.loadReach > 0) this.spreadLoad(unit, fleet);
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

  /**
   * Makes the future independent of what was known about the next natural failure: that it would come when it was
   * drawn to, and no other before. Lives that end after `latest`, in operating time, may never have been drawn.
   */
  forgetNextFailure(latest: number): void {
    const { state, random } = this;
    this.redrawPool();
    const first = state.lives.keys[0] <= latest && state.lives.size > 0 ? state.lives.units[0] : NO_UNIT;
    const duration = Math.min(state.lives.keys[0], latest) - state.operatingTime;
    let point = random.exponential();
    for (const fleet of state.fleets) {
      for (let unit = fleet.first; fleet.ages && unit < fleet.end; unit++) {
        const exposure = unit === first ? Infinity : state.exposureOf(unit, duration);
        if (point >= exposure) {
          point -= exposure;
          continue;
        }
        this.history.protect(unit);
        state.lives.set(unit, state.operatingTime + state.durationOf(unit, point));
        point = random.exponential();
      }
    }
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

  private move(unit: number, status: number): void {
    const { state } = this;
    const fleet = state.fleetOf[unit];
    this.history.protect(unit);
    if (fleet.ages) this.bankAge(unit);
    const wasFailed = state.status[unit] >= WAITING;
    state.setStatus(unit, status);
    if (wasFailed && fleet.loadReach > 0) state.load[unit] = fleet.loadFactors[state.loadLevelOf(unit)];
    this.reschedule(unit);
  }

  /** Call before a unit's pace changes. */
  private bankAge(unit: number): void {
    const { age, agedAt, operatingTime, status, fleetOf } = this.state;
    age[unit] += fleetOf[unit].paces[status[unit]] * (operatingTime - agedAt[unit]);
    agedAt[unit] = operatingTime;
  }

  /** Call after a unit's hazard has changed. */
  private reschedule(unit: number): void {
    if (this.state.fleetOf[unit].ages) this.drawLife(unit);
    else this.state.updateRate(unit);
  }

  private drawLife(unit: number): void {
    const { state } = this;
    const { life, paces, index } = state.fleetOf[unit];
    const pace = paces[state.status[unit]];
    const load = state.load[unit];
    if (!life || pace === 0 || load === 0) {
      state.lives.remove(unit);
      return;
    }
    const age = state.age[unit] + pace * (state.operatingTime - state.agedAt[unit]);
    const span =
      age === 0 && load === 1 ? this.newLives[index].take() : life.residualLife(age, this.random.exponential() / load);
    state.lives.set(unit, state.operatingTime + span / pace);
  }

  /** Updates the load on the units that feel this one's failure or repair. */
  private spreadLoad(unit: number, fleet: Fleet): void {
    const { state } = this;
    if (!fleet.isLoadedByRun) {
      if (fleet.failed <= fleet.loadReach) for (let other = fleet.first; other < fleet.end; other++) this.reload(other);
      return;
    }
    const reach = Math.min(fleet.loadReach, fleet.end - 1 - (fleet.isRing ? fleet.first : unit));
    for (let after = unit + 1; after <= unit + reach; after++) {
      const other = after < fleet.end ? after : after - fleet.end + fleet.first;
      if (state.status[other] >= WAITING) continue;
      this.reload(other);
      return;
    }
  }

  private reload(unit: number): void {
    const { state } = this;
    const load = state.fleetOf[unit].loadFactors[state.loadLevelOf(unit)];
    if (load === state.load[unit] || state.status[unit] >= WAITING) return;
    this.history.protect(unit);
    state.load[unit] = load;
    this.reschedule(unit);
  }

  private bringInSpare(fleet: Fleet): void {
    if (fleet.spares === 0 || !fleet.hasVacancy) return;
    const { state } = this;
    const unit = state.status.indexOf(SPARE, fleet.first);
    this.move(unit, fleet.switchover ? SWITCHING : WORKING);
    if (!fleet.switchover) return;
    state.workStarted[unit] = state.time;
    state.work.set(unit, state.time + this.switchovers[fleet.index].take());
  }

  private startRepair(unit: number): void {
    const { state } = this;

    state.status[unit] = IN_REPAIR;
    state.busyCrews++;
    state.workStarted[unit] = state.time;
    state.work.set(unit, state.time + this.repairs[state.fleetOf[unit].index].take());
    this.lastRepairStarted = unit;
  }
}
