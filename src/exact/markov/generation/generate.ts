import { LimitError } from "../../../core/errors.js";
import type { CompiledModel } from "../../../model/compile.js";
import type { Group } from "../../../model/groups.js";
import type { Effort } from "../effort.js";
import { MAX_TRANSITIONS } from "../limits.js";
import { type Chain, type Network, NetworkBuilder } from "../network.js";
import { withPhases } from "./features.js";
import { initialFailures } from "./initial.js";
import { Keys } from "./keys.js";
import { lumpUnits } from "./kinds.js";
import { mayOscillate } from "./oscillation.js";
import { ModelPattern, Recording } from "./reuse.js";
import { StateList, StateTable } from "./state-table.js";
import { Transitions } from "./transitions.js";

/** What happens at the times `first`, `first + every` …: each state's row holds the chances of where it goes. */
export interface Jump extends Network {
  readonly first: number;
  readonly every: number;
}

/** A model's chain. A transition with clock c > 0 has its rate multiplied by the present hazard of `ageing[c − 1]`. */
export interface GeneratedChain extends Chain {
  readonly ageing: readonly Group[];
  /** Empty when nothing ages. */
  readonly clock: readonly number[];
  /** For inspections and replacements at fixed times. The rates alone do not describe a chain that has any. */
  readonly jumps: readonly Jump[];
}

/** With `untilFailure`, the chain stops at the first system failure. */
export async function generateChain(
  model: CompiledModel,
  untilFailure: boolean,
  effort: Effort,
): Promise<GeneratedChain> {
  const phased = withPhases(model, untilFailure);
  const pattern = new ModelPattern(phased, untilFailure);
  const earlier = Recording.like(pattern);
  const chain = earlier && earlier.leastBudget <= effort.left && earlier.replay(pattern);
  if (!chain) return search(phased, untilFailure, new Recording(pattern), effort);
  effort.subject = () => `a Markov chain of ${chain.size} states`;
  await effort.spend(earlier.steps);
  return { ...chain, mayOscillate: () => mayOscillate(phased, lumpUnits(phased).kinds) };
}

async function search(
  model: CompiledModel,
  untilFailure: boolean,
  recording: Recording,
  effort: Effort,
): Promise<GeneratedChain> {
  const explorer = new Explorer(model, untilFailure, recording);
  effort.subject = () => `a Markov chain of at least ${explorer.table.size} states`;
  const atStart = effort.used;
  for (const [failed, chance] of initialFailures(model, explorer.transitions.layout.lumping.kinds)) {
    await effort.spend(explorer.begin(failed, chance));
  }
  const before = effort.used;
  for (let done = 0; done < explorer.table.size; ) {
    const pause = effort.spend(explorer.expand(done++));
    if (pause) await pause;
    // The states that wait their turn show early that a search is hopeless.
    const stepsAhead = ((effort.used - before) / done) * (explorer.table.size - done);
    if (stepsAhead > 2 * effort.left) throw effort.tooMuchWork();
    recording.steps = effort.used - atStart;
    recording.leastBudget = Math.max(recording.leastBudget, recording.steps + stepsAhead);
  }
  const chain = explorer.finish();
  recording.keep(chain);
  return chain;
}

/** Stands for every state after which the system is down for ever, until it is given the last number. */
const END = -1;

/** Searches the states breadth first. `begin` and `expand` return the steps that they took. */
class Explorer {
  readonly transitions: Transitions;
  readonly table: StateTable;
  private readonly keys: Keys;
  /** For each key, the first state that had it. */
  private readonly states: StateList;
  private readonly builder = new NetworkBuilder();
  private readonly jumps: { schedule: number; first: number; every: number; builder: NetworkBuilder }[];
  private readonly isDown: number[] = [];
  private readonly clock: number[] = [];
  private readonly initial = new Map<number, number>();
  /** The current state's rate into the end, by clock. */
  private readonly ratesToEnd: Float64Array;
  private current = 0;

  constructor(
    model: CompiledModel,
    private readonly untilFailure: boolean,
    private readonly recording: Recording,
  ) {
    this.transitions = new Transitions(model);
    const { engine, layout, mirror, ageing } = this.transitions;
    this.keys = new Keys(engine.state, layout);
    this.table = new StateTable(this.keys.keyOf(mirror.current).values.slice());
    this.states = this.keys.reduces ? new StateList(mirror.current.values.slice()) : this.table;
    this.ratesToEnd = new Float64Array(ageing.length + 1);
    this.jumps = engine.state.schedules.flatMap(({ first = 0, every }, schedule) =>
      typeof every === "number" ? { schedule, first, every, builder: new NetworkBuilder() } : [],
    );
  }

  begin(failed: readonly number[], chance: number): number {
    this.transitions.visitStart(failed, chance, (weight) => {
      const index = this.numberOfNext();
      this.initial.set(index, (this.initial.get(index) ?? 0) + weight);
    });
    return this.collectWork();
  }

  expand(index: number): number {
    const { transitions, ratesToEnd } = this;
    const { relevance } = this.keys;
    this.current = index;
    this.states.read(index, transitions.mirror.current);
    transitions.mirror.load();
    relevance?.survey();
    transitions.visitAll(this.visit, relevance?.matters.slice());
    for (let clock = 0; clock < ratesToEnd.length; clock++) {
      this.addTransition(END, ratesToEnd[clock], clock);
      ratesToEnd[clock] = 0;
    }
    this.builder.endState();
    for (const { schedule, builder } of this.jumps) {
      transitions.visitJump(schedule, (chance) => builder.add(this.numberOfNext(), chance));
      builder.endState();
    }
    return this.collectWork();
  }

  finish(): GeneratedChain {
    const { isDown, clock } = this;
    const { ageing, engine, layout } = this.transitions;
    const end = this.table.size;
    const builders = [this.builder, ...this.jumps.map(({ builder }) => builder)];
    if (this.initial.has(END) || builders.some((builder) => builder.build().target.includes(END))) {
      for (const { builder } of this.jumps) builder.add(END, 1);
      for (const builder of builders) builder.endState();
      isDown.push(1);
    }
    const [rates, ...chances] = builders.map((builder) => builder.build());
    for (const { target } of [rates, ...chances]) {
      for (let edge = 0; edge < target.length; edge++) if (target[edge] === END) target[edge] = end;
    }
    const initial = new Float64Array(isDown.length);
    for (const [index, chance] of this.initial) initial[index === END ? end : index] = chance;
    const jumps = this.jumps.map(({ first, every }, i) => ({ first, every, ...chances[i] }));
    const oscillates = mayOscillate(engine.model, layout.lumping.kinds);
    return { initial, isDown: Uint8Array.from(isDown), ageing, clock, jumps, mayOscillate: () => oscillates, ...rates };
  }

  private readonly visit = (weight: number, rate: number, clock: number): void => {
    const target = this.numberOfNext();
    if (target === this.current) return;
    this.recording.add(target === END ? ~this.current : this.builder.transitionCount, weight, rate);
    if (target === END) this.ratesToEnd[clock] += weight * rate;
    else this.addTransition(target, weight * rate, clock);
  };

  private numberOfNext(): number {
    const { table, keys, transitions } = this;
    const { next } = transitions.mirror;
    const { isDown } = transitions.engine.state;
    if (isDown && (this.untilFailure || keys.isDownForGood(next))) return END;
    transitions.work += keys.cost;
    const known = table.find(keys.keyOf(next));
    if (known >= 0) return known;
    if (table.isFull || this.states.isFull) throw new LimitError(`the Markov chain has more than ${table.size} states`);
    this.isDown.push(+isDown);
    if (keys.reduces) this.states.push(next);
    return table.add();
  }

  private addTransition(target: number, rate: number, clock: number): void {
    if (rate === 0) return;
    if (this.builder.transitionCount === MAX_TRANSITIONS) {
      throw new LimitError(`the Markov chain has more than ${MAX_TRANSITIONS} transitions`);
    }
    this.builder.add(target, rate);
    if (this.transitions.ageing.length > 0) this.clock.push(clock);
  }

  private collectWork(): number {
    const { work } = this.transitions;
    this.transitions.work = 0;
    return work + 500;
  }
}
