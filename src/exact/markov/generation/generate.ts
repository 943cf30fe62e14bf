import { LimitError } from "../../../core/errors.js";
import type { CompiledModel } from "../../../model/compile.js";
import type { Group } from "../../../model/groups.js";
import type { Effort } from "../effort.js";
import { LONGEST_HARMLESS_RING, MAX_TRANSITIONS } from "../limits.js";
import { type Chain, NetworkBuilder } from "../network.js";
import { Events } from "./events.js";
import { crewsAreScarce } from "./features.js";
import { allWorking, initialStates } from "./initial.js";
import { Plant } from "./plant.js";
import { State } from "./state.js";
import { StateTable } from "./state-table.js";

/** A model's chain. A transition with clock c > 0 has its rate multiplied by the present hazard of `ageing[c − 1]`. */
export interface GeneratedChain extends Chain {
  readonly ageing: readonly Group[];
  /** Empty when nothing ages. */
  readonly clock: readonly number[];
}

/** With `untilFailure`, the chain stops at the first system failure. */
export async function generateChain(
  model: CompiledModel,
  untilFailure: boolean,
  effort: Effort,
): Promise<GeneratedChain> {
  const explorer = new Explorer(new Plant(model), untilFailure);
  effort.subject = () => `a Markov chain of at least ${explorer.table.size} states`;
  for (const [state, chance] of initialStates(explorer.plant)) await effort.spend(explorer.begin(state, chance));
  const before = effort.used;
  for (let done = 0; done < explorer.table.size; ) {
    await effort.spend(explorer.expand(done++));
    // The states that wait their turn show early that a search is hopeless.
    const stepsAhead = ((effort.used - before) / done) * (explorer.table.size - done);
    if (stepsAhead > 2 * effort.left) throw effort.tooMuchWork();
  }
  return explorer.finish();
}

/** Stands for every state after which the system is down for ever, until it is given the last number. */
const END = -1;

/** Searches the states breadth first. `begin` and `expand` return the steps that they took. */
class Explorer {
  readonly table = new StateTable();
  private readonly builder = new NetworkBuilder();
  private readonly events: Events;
  private readonly current: State;
  private readonly allWorking: State;
  private readonly isDown: number[] = [];
  private readonly clock: number[] = [];
  private readonly initial = new Map<number, number>();
  /** The current state's rate into the end, by clock. */
  private readonly ratesToEnd: Float64Array;

  constructor(
    readonly plant: Plant,
    private readonly untilFailure: boolean,
  ) {
    this.current = new State(plant.kinds.length);
    this.allWorking = allWorking(plant);
    this.ratesToEnd = new Float64Array(plant.ageing.length + 1);
    this.events = new Events(plant, (next, rate, clock) => {
      const target = next ? this.numberOf(next) : END;
      if (target === END) this.ratesToEnd[clock] += rate;
      else this.addTransition(target, rate, clock);
    });
  }

  begin(state: State, chance: number): number {
    const index = this.numberOf(state);
    this.initial.set(index, (this.initial.get(index) ?? 0) + chance);
    return this.collectWork();
  }

  expand(index: number): number {
    this.current.decode(this.table.codeOf(index), this.allWorking);
    this.events.visitAll(this.current, this.isDown[index] === 1);
    for (let clock = 0; clock < this.ratesToEnd.length; clock++) {
      this.addTransition(END, this.ratesToEnd[clock], clock);
      this.ratesToEnd[clock] = 0;
    }
    this.builder.endState();
    return this.collectWork();
  }

  finish(): GeneratedChain {
    const { builder, plant, isDown, clock } = this;
    const end = this.table.size;
    const { target } = builder.build();
    if (this.initial.has(END) || target.includes(END)) {
      builder.endState();
      isDown.push(1);
    }
    for (let edge = 0; edge < target.length; edge++) if (target[edge] === END) target[edge] = end;
    const initial = new Float64Array(isDown.length);
    for (const [index, chance] of this.initial) initial[index === END ? end : index] = chance;
    const mayOscillate = () => queueMayRotate(plant);
    return { ...builder.build(), initial, isDown: Uint8Array.from(isDown), ageing: plant.ageing, clock, mayOscillate };
  }

  private numberOf(state: State): number {
    const { plant, table } = this;
    plant.work += 200 + 3 * state.counts.length + 20 * state.queue.length;
    const known = table.find(state);
    if (known >= 0) return known;
    const isDown = plant.isDown(state);
    if (isDown && (this.untilFailure || plant.isDownForGood(state))) return END;
    if (table.isFull) throw new LimitError(`the Markov chain has more than ${table.size} states`);
    this.isDown.push(isDown ? 1 : 0);
    return table.add();
  }

  private addTransition(target: number, rate: number, clock: number): void {
    if (rate === 0) return;
    if (this.builder.transitionCount === MAX_TRANSITIONS) {
      throw new LimitError(`the Markov chain has more than ${MAX_TRANSITIONS} transitions`);
    }
    this.builder.add(target, rate);
    if (this.plant.ageing.length > 0) this.clock.push(clock);
  }

  private collectWork(): number {
    const { work } = this.plant;
    this.plant.work = 0;
    return work + 500;
  }
}

/** Crews that are always behind serve unlike units in rotation: the one way for a model to have a long, regular ring. */
function queueMayRotate({ model, kinds }: Plant): boolean {
  const repaired = kinds.filter(({ repairRate }) => repairRate > 0);
  if (repaired.length < 2 || model.crewOrder === "listed" || !crewsAreScarce(model)) return false;
  let units = 0;
  let crewsNeeded = 0;
  for (const { size, failureRate, repairRate, group } of repaired) {
    const heaviestLoad = group.load?.factors.reduce((most, factor) => Math.max(most, factor)) ?? 1;
    units += size;
    crewsNeeded += (size * failureRate * heaviestLoad * Math.max(1, group.dormancy)) / repairRate;
  }
  return units > LONGEST_HARMLESS_RING && crewsNeeded > model.crewCount / 2;
}
