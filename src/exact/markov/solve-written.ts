import { averageOf } from "../average.js";
import { chainHistory } from "../leaves/chain.js";
import type { ExactAnswer, ExactQuestion } from "../types.js";
import { Effort } from "./effort.js";
import { reachableStates } from "./first-failure.js";
import { describeSize, measureChain } from "./measures.js";
import { type Chain, gather, NetworkBuilder, restrictedTo } from "./network.js";
import { hasLongRing } from "./rings.js";
import { initialChances, type MarkovChain } from "./written.js";

/** Answers a question about a chain that `checkedChain` has passed. */
export async function solveChain(written: MarkovChain, question: ExactQuestion): Promise<ExactAnswer> {
  const effort = new Effort(question.job, question.onlyIfQuick);
  const solver = describeSize(written.states.length);
  effort.subject = () => solver;
  const chain = compileChain(written);
  if (!question.average) return { values: await measureChain(chain, question, effort), solver };
  const history = chainHistory(chain, question, (subject, asked) => measureChain(subject, asked, effort));
  return averageOf(history, question, solver);
}

/** Numbers the states, and leaves out those that cannot be reached. */
export function compileChain(written: MarkovChain): Chain {
  const numbers = new Map(written.states.map((name, state) => [name, state]));
  const numberOf = (name: string) => numbers.get(name) as number;
  const outgoing = written.states.map((): MarkovChain["transitions"] => []);
  for (const transition of written.transitions) outgoing[numberOf(transition.from)].push(transition);
  const builder = new NetworkBuilder();
  for (const transitions of outgoing) {
    for (const { to, rate } of transitions) if (rate > 0) builder.add(numberOf(to), rate);
    builder.endState();
  }
  const initial = new Float64Array(numbers.size);
  const isDown = new Uint8Array(numbers.size);
  for (const [name, chance] of initialChances(written)) initial[numberOf(name)] = chance;
  for (const name of written.down) isDown[numberOf(name)] = 1;
  const whole = builder.build();
  const states = reachableStates(whole, initial, () => true);
  const network = restrictedTo(whole, states);
  return {
    ...network,
    initial: gather(initial, states),
    isDown: Uint8Array.from(states, (state) => isDown[state]),
    mayOscillate: hasLongRing,
  };
}
