import type { CompiledModel } from "../../../model/compile.js";
import { type Group, phasesOf } from "../../../model/groups.js";
import { Engine } from "../../../simulation/engine/engine.js";
import { SWITCHING, WAITING } from "../../../simulation/engine/state.js";
import { Decisions } from "./decisions.js";
import { ages } from "./features.js";
import { lumpUnits } from "./kinds.js";
import { Layout } from "./layout.js";
import { Mirror } from "./mirror.js";

/**
 * Told of a transition, while the engine and `mirror.next` are in the state that it leads to. It comes at `weight` times
 * a `rate` of the model's. Of an outcome at an instant, `weight` is the chance.
 */
export type Visitor = (weight: number, rate: number, clock: number) => void;

const [HAZARD_STRIKES, WORK_ENDS, VISIT_COMES, START] = [0, 1, 2, 3];

/** Lists what can happen next in a state. The event engine works out what follows, so no rule is written here. */
export class Transitions {
  readonly engine: Engine;
  readonly layout: Layout;
  readonly mirror: Mirror;
  /** The groups whose hazard depends on the time. Theirs is 1 here, and clock c > 0 stands for that of the c-th. */
  readonly ageing: readonly Group[];
  /** Steps of work so far, which the caller collects. */
  work = 0;
  private readonly decisions = new Decisions();
  private readonly clockOfKind: number[];
  private readonly commonEvents: number[];
  private readonly stepsPerEvent: number;
  private failedAtStart: readonly number[] = [];

  constructor(model: CompiledModel) {
    const lumping = lumpUnits(model);
    const groups = lumping.kinds.map(({ group }) => group);
    this.ageing = [...new Set(groups.filter(ages))];
    this.clockOfKind = groups.map((group) => this.ageing.indexOf(group) + 1);
    const repaired = groups.filter(({ repair }) => repair);
    this.engine = new Engine({
      ...model,
      groups: model.groups.map((group) =>
        ages(group) ? { ...group, life: { family: "exponential", rate: 1 } } : group,
      ),
      crewOrder: repaired.length === 1 && repaired[0].coverage === 1 ? "listed" : model.crewOrder,
    });
    const { state, chance, upkeep } = this.engine;
    chance.script = this.decisions;
    this.layout = new Layout(state, lumping, (unit) => upkeep.calendar.inspectionsOf[unit] !== undefined);
    this.mirror = new Mirror(this.engine, this.layout);
    this.commonEvents = state.groups.flatMap(
      ({ spec, first, rate }) => (rate > 0 && spec.strikes?.map((_, i) => first + i)) || [],
    );
    const regionCosts = state.regions?.all.map(
      ({ units, gates, restricted }) => (units.length + 5 * gates.length) * (1 + restricted.length),
    );
    this.stepsPerEvent = 200 + 8 * this.layout.size + 20 * (regionCosts ?? []).reduce((a, b) => Math.max(a, b), 0);
  }

  /** Visits the outcomes of these units being failed at time 0. The engine must be in its first state. */
  visitStart(failed: readonly number[], chance: number, visit: Visitor): void {
    this.failedAtStart = failed;
    this.play(START, 0, chance, 1, 0, visit);
  }

  /** Visits the outcomes of a schedule's visit, with their chances. */
  visitJump(schedule: number, visit: Visitor): void {
    this.play(VISIT_COMES, schedule, 1, 1, 0, visit);
  }

  /** Visits the transitions out of the state that the mirror has loaded, but for those of the kinds that are marked 0. */
  visitAll(visit: Visitor, matters?: Uint8Array): void {
    const { conditions, firstOfKind, firstSchedule } = this.layout;
    const { members, current } = this.mirror;
    const { state } = this.engine;
    for (let kind = 0; kind < this.clockOfKind.length; kind++) {
      if (matters?.[kind] === 0) continue;
      const [first, end] = [firstOfKind[kind], firstOfKind[kind + 1]];
      for (let at = first; at < end && conditions[at].status <= SWITCHING && !state.isSuspended; at++) {
        if (members[at].length === 0) continue;
        const unit = members[at][0];
        const weight = members[at].length * state.load[unit] * state.paceOf(unit);
        this.play(HAZARD_STRIKES, unit, weight, state.groupOf[unit].rate, this.clockOfKind[kind], visit);
      }
      for (let at = first; at < end; at++) if (conditions[at].status > WAITING) this.visitWork(at, visit);
      for (let at = first; at < end; at++) if (conditions[at].status === SWITCHING) this.visitWork(at, visit);
    }
    if (!state.isSuspended)
      for (const unit of this.commonEvents) this.play(HAZARD_STRIKES, unit, 1, state.groupOf[unit].rate, 0, visit);
    for (const [index, { every }] of state.schedules.entries()) {
      const phases = typeof every === "number" ? undefined : phasesOf(every);
      if (phases?.count === current.values[firstSchedule + index] + 1)
        this.play(VISIT_COMES, index, 1, phases.rate, 0, visit);
      else if (phases) {
        this.mirror.copy()[firstSchedule + index]++;
        visit(1, phases.rate, 0);
      }
    }
  }

  private visitWork(condition: number, visit: Visitor): void {
    const units = this.mirror.members[condition];
    const { workRate, endsWork } = this.layout.conditions[condition];
    if (units.length === 0 || workRate === 0) return;
    if (endsWork) this.play(WORK_ENDS, units[0], units.length, workRate, 0, visit);
    else {
      const values = this.mirror.copy();
      values[condition]--;
      values[condition + 1]++;
      this.work += this.stepsPerEvent;
      visit(units.length, workRate, 0);
    }
  }

  private play(event: number, subject: number, weight: number, rate: number, clock: number, visit: Visitor): void {
    const { engine, mirror, decisions } = this;
    for (let goesOn = weight > 0 && rate > 0; goesOn; goesOn = decisions.advance()) {
      engine.history.mark();
      if (event === HAZARD_STRIKES) engine.failByChance(subject);
      else if (event === WORK_ENDS) engine.finishWork(subject);
      else {
        if (event === VISIT_COMES) engine.upkeep.visit(subject);
        else
          for (const unit of this.failedAtStart) if (engine.state.status[unit] < WAITING) engine.breakDown(unit, true);
        engine.settle();
      }
      mirror.read();
      if (event === VISIT_COMES) mirror.next.values[this.layout.firstSchedule + subject] = 0;
      this.work += this.stepsPerEvent + 40 * mirror.changed.length + 20 * mirror.next.queue.length;
      if (event === WORK_ENDS && engine.model.crewOrder === "risk")
        this.work += engine.state.queue.size * (50 + engine.model.unitCount);
      visit(weight * decisions.chance, rate, clock);
      engine.history.release();
    }
  }
}
