import type { CompiledModel } from "../model/compile.js";
import type { Split } from "../model/subsystems/index.js";
import { averageOf } from "./average.js";
import { Budget } from "./budget.js";
import { checkOneLongRun, leavesOf, outlookOf } from "./independence.js";
import { chainHistory } from "./leaves/chain.js";
import type { History } from "./leaves/leaf.js";
import { measureAgeingChain } from "./markov/ageing/measures.js";
import { Effort } from "./markov/effort.js";
import { checkMarkovian, endsAtFirstFailure } from "./markov/generation/features.js";
import { generateChain } from "./markov/generation/generate.js";
import { describeSize, measureChain } from "./markov/measures.js";
import { StaticTree } from "./static-tree.js";
import type { ExactAnswer, ExactQuestion } from "./types.js";

/** Solves each kind of subsystem by its own Markov chain, and the tree above them as if they were units. */
export async function solveSubsystems(split: Split, question: ExactQuestion): Promise<ExactAnswer> {
  const { runs, subsystems, structure } = split;
  if (question.measure === "mtbf") checkOneLongRun(runs);
  const [budget, effort] = [new Budget(question), new Effort(question.job, question.onlyIfQuick)];
  const leaves = leavesOf(runs, outlookOf(question), budget);
  let first = runs.reduce((sum, { count }) => sum + count, 0);
  let largest = 0;
  for (const { model, copies } of subsystems) {
    const { history, size } = await solveApart(model, question, effort);
    leaves.push({ first, count: copies, coverage: 1, history });
    first += copies;
    largest = Math.max(largest, size);
  }
  const chains =
    subsystems.length === 1 ? describeSize(largest) : `${subsystems.length} Markov chains of up to ${largest} states`;
  effort.subject = () => (subsystems.length === 1 ? chains : `a set of ${chains}`);
  const answer = await new StaticTree(structure, leaves, budget).answer(question);
  return { ...answer, solver: `${chains} under ${answer.solver}` };
}

/** The mean unavailability of a model that is all of a piece. */
export async function averageByChain(model: CompiledModel, question: ExactQuestion): Promise<ExactAnswer> {
  const { history, size } = await solveApart(model, question, new Effort(question.job, question.onlyIfQuick));
  return averageOf(history, question, describeSize(size));
}

async function solveApart(
  model: CompiledModel,
  question: ExactQuestion,
  effort: Effort,
): Promise<{ history: History; size: number }> {
  checkMarkovian(model, question);
  const chain = await generateChain(model, endsAtFirstFailure(question), effort);
  const measure = chain.ageing.length > 0 ? measureAgeingChain : measureChain;
  const history = chainHistory(chain, question, (subject, asked) => measure(subject, asked, effort));
  return { history, size: chain.size };
}
