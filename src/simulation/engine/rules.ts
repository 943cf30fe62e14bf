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

/** The rules of a model: all that follows from each event. They are written only here, for samplers and Markov chains. */
export class Rules {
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

  /** `fail`, leaving it to chance whether the failure is contained. */
  failByChance(unit: number): void {
    this.fail(unit, this.isCoveredByChance(unit));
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

  startWork(unit: number, durations: Supply): void {
    const { time, work, workStarted } = this.state;
    workStarted[unit] = time;
    work.newKey = time + durations.samples[durations.take()];
    work.place(unit);
  }

  /** Sets when a unit's repair or switch-over ends. */
  scheduleWork(unit: number, time: number): void {
    this.history.protect(unit);
    this.state.work.set(unit, time);
  }

  protected isCoveredByChance(unit: number): boolean {
    const { isAlwaysCovered, spec } = this.state.groupOf[unit];
    return isAlwaysCovered || this.chance.happens(spec.coverage);
  }

  protected strike(unit: number, isCovered: boolean): void {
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

  protected endWork(unit: number): void {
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
}
