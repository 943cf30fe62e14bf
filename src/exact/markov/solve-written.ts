import { LimitError } from "../../core/errors.js";
import { averageOf } from "../average.js";
import { chainHistory } from "../leaves/chain.js";
import { chancesOf, NEARLY_SURE } from "../leaves/leaf.js";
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
  if (question.average) return averageOf(historyOf(chain, question, effort), question, solver);
  const values = await measureChain(chain, question, effort);
  const isChance = question.measure === "unreliability" || question.measure === "unavailability";
  if (!isChance || values.every((value) => value <= NEARLY_SURE)) return { values, solver };
  return { values, solver, complements: await chancesOfUp(written, question) };
}

const historyOf = (chain: Chain, question: ExactQuestion, effort: Effort) =>
  chainHistory(chain, question, (subject, asked) => measureChain(subject, asked, effort));

/** Undefined if that is not quick. */
async function chancesOfUp(written: MarkovChain, question: ExactQuestion): Promise<number[] | undefined> {
  const ends = new Set(question.measure === "unreliability" ? written.down : []);
  const chain = compileChain({ ...written, transitions: written.transitions.filter(({ from }) => !ends.has(from)) });
  try {
    const history = historyOf(chain, question, new Effort(question.job, true));
    return (await chancesOf(history)(question.times ?? [Infinity])).map(({ up }) => up);
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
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
