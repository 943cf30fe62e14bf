import type { Chance } from "../chances.js";
import { type Chain, largest } from "../markov/network.js";
import type { ExactQuestion } from "../types.js";
import { type History, NEARLY_SURE, solvedHistory } from "./leaf.js";
import { withSteadyHazard } from "./steady-hazard.js";

/** The history of a Markov chain, from the function that measures it. */
export function chainHistory<Solved extends Chain>(
  chain: Solved,
  question: ExactQuestion,
  measureChain: (chain: Solved, question: ExactQuestion) => Promise<number[]>,
): History {
  const measure = (subject: Solved, asked: Pick<ExactQuestion, "measure" | "times">) =>
    measureChain(subject, { ...asked, job: question.job, onlyIfQuick: question.onlyIfQuick });
  const reversed = { ...chain, isDown: chain.isDown.map((isDown) => 1 - isDown) };
  const downAt = async (subject: Solved, times: readonly number[]) => {
    const finite = times.filter(Number.isFinite);
    const values = finite.length > 0 ? await measure(subject, { measure: "unavailability", times: finite }) : [];
    return finite.length < times.length ? values.concat(await measure(subject, { measure: "unavailability" })) : values;
  };
  const solve = async (times: readonly number[]): Promise<Chance[]> => {
    const downs = await downAt(chain, times);
    const ups = await downAt(
      reversed,
      times.filter((_, i) => downs[i] > NEARLY_SURE),
    );
    let next = 0;
    return downs.map((down) => ({ down, up: down > NEARLY_SURE ? ups[next++] : 1 - down }));
  };
  return {
    ...solvedHistory(question.measure === "mttf" ? withSteadyHazard(solve) : solve),
    frequency: async () => 1 / (await measure(chain, { measure: "mtbf" }))[0],
    early: 1 / (largest(chain.rate) || 1),
  };
}
