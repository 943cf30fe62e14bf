import type { Plant } from "./plant.js";
import { IN_REPAIR, LOST, SPARE, STATUSES, State, SWITCHING, UNCOVERED, WAITING, WORKING } from "./state.js";

/** Told of a transition. `next` is valid during the call, and undefined when the system is down for ever. */
export type Visitor = (next: State | undefined, rate: number, clock: number) => void;

/** Risks this close are a tie: they differ only in the order of their sums. */
const TIE = 1e-12;

/** What can happen next in a state: the rules of docs/modelling.md. */
export class Events {
  private readonly next: State;
  private readonly imagined: State;

  constructor(
    private readonly plant: Plant,
    private readonly visit: Visitor,
  ) {
    this.next = new State(plant.kinds.length);
    this.imagined = new State(plant.kinds.length);
  }

  visitAll(state: State, isDown: boolean): void {
    const { kinds, model } = this.plant;
    for (let kind = 0; kind < kinds.length; kind++) {
      if (!(isDown && model.suspendsWhileDown)) this.visitFailures(state, kind);
      this.visitRepair(state, kind, IN_REPAIR);
      this.visitRepair(state, kind, IN_REPAIR + UNCOVERED);
      const switching = state.count(kind, SWITCHING);
      if (switching === 0) continue;
      this.next.copy(state).move(kind, SWITCHING, WORKING);
      this.visit(this.next, switching * kinds[kind].switchRate, 0);
    }
  }

  private visitFailures(state: State, kind: number): void {
    const { group, clock, repairRate } = this.plant.kinds[kind];
    const hazard = this.plant.hazard(state, kind);
    for (let status = WORKING; status <= SWITCHING; status++) {
      const rate = state.count(kind, status) * hazard * (status === WORKING ? 1 : group.dormancy);
      if (rate === 0) continue;
      if (group.coverage > 0) this.visit(this.afterFailure(state, kind, status, WAITING), rate * group.coverage, clock);
      if (group.coverage === 1) continue;
      const next = repairRate > 0 ? this.afterFailure(state, kind, status, WAITING + UNCOVERED) : undefined;
      this.visit(next, rate * (1 - group.coverage), clock);
    }
  }

  private afterFailure(state: State, kind: number, status: number, waiting: number): State {
    const next = this.next.copy(state);
    const { model, kinds } = this.plant;
    if (kinds[kind].repairRate === 0) next.move(kind, status, LOST);
    else if (next.busyCrews < model.crewCount) next.move(kind, status, waiting - WAITING + IN_REPAIR);
    else {
      next.move(kind, status, waiting);
      const slot = STATUSES * kind + waiting;
      let position = next.queue.length;
      while (model.crewOrder === "listed" && position > 0 && next.queue[position - 2] > slot) position -= 2;
      next.enqueue(slot, position);
    }
    this.fillVacancy(next, kind);
    return next;
  }

  private visitRepair(state: State, kind: number, status: number): void {
    const units = state.count(kind, status);
    if (units === 0) return;
    const { repairRate, fellows } = this.plant.kinds[kind];
    const next = this.next.copy(state);
    next.move(kind, status, fellows.length > 0 ? SPARE : WORKING);
    this.fillVacancy(next, kind);
    if (next.queue.length > 0) {
      const position = this.plant.model.crewOrder === "risk" ? this.safestChoice(next) : 0;
      const slot = next.queue[position];
      next.dequeue(position);
      next.move(Math.floor(slot / STATUSES), slot % STATUSES, (slot % STATUSES) - WAITING + IN_REPAIR);
    }
    this.visit(next, units * repairRate, 0);
  }

  /** One event opens at most one vacancy, or frees at most one spare. */
  private fillVacancy(state: State, kind: number): void {
    const { fellows, switchRate } = this.plant.kinds[kind];
    for (const fellow of fellows) {
      if (state.count(fellow, SPARE) === 0) continue;
      if (this.plant.hasVacancy(state, kind)) state.move(fellow, SPARE, switchRate > 0 ? SWITCHING : WORKING);
      return;
    }
  }

  /** The position in the queue of the first unit whose repair would leave the least risk. */
  private safestChoice(state: State): number {
    const { queue } = state;
    let choice = 0;
    let least = Infinity;
    for (let position = 0; position < queue.length && queue.length > 2; position += 2) {
      const kind = Math.floor(queue[position] / STATUSES);
      const status = this.plant.hasVacancy(state, kind) ? WORKING : SPARE;
      this.imagined.copy(state).move(kind, queue[position] % STATUSES, status);
      const risk = this.plant.risk(this.imagined);
      if (risk >= least * (1 - TIE)) continue;
      least = risk;
      choice = position;
    }
    return choice;
  }
}
