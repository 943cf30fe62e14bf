import { MethodError } from "../core/errors.js";
import type { CompiledModel } from "../model/compile.js";
import { staticEquivalent } from "../model/static-equivalent.js";
import { countUnits } from "../model/subsystems/couplings.js";
import type { Split } from "../model/subsystems/index.js";
import { averageOf } from "./average.js";
import { Budget } from "./budget.js";
import { checkOneLongRun, leavesOf, outlookOf } from "./independence.js";
import { independentTree } from "./independent.js";
import { chainHistory } from "./leaves/chain.js";
import type { History } from "./leaves/leaf.js";
import { measureAgeingChain } from "./markov/ageing/measures.js";
import { Effort } from "./markov/effort.js";
import { checkMarkovian, endsAtFirstFailure } from "./markov/generation/features.js";
import { generateChain } from "./markov/generation/generate.js";
import { describeSize, measureChain } from "./markov/measures.js";
import { StaticTree } from "./static-tree.js";
import type { ExactAnswer, ExactQuestion } from "./types.js";

/** Solves each kind of subsystem by its own diagram or Markov chain, and the tree above them as if they were units. */
export async function solveSubsystems(split: Split, question: ExactQuestion): Promise<ExactAnswer> {
  const { runs, subsystems, structure } = split;
  if (question.measure === "mtbf") checkOneLongRun(runs);
  const [budget, effort] = [new Budget(question), new Effort(question.job, question.onlyIfQuick)];
  const leaves = leavesOf(runs, outlookOf(question), budget);
  const byDiagram = subsystems.map(({ model }) => staticHistory(model, question, budget));
  for (const [i, { model }] of subsystems.entries()) if (!byDiagram[i]) checkMarkovian(model, question);
  let first = countUnits(runs);
  const sizes: number[] = [];
  for (const [i, { model, copies }] of subsystems.entries()) {
    const { history, size } = byDiagram[i]
      ? { history: byDiagram[i], size: 0 }
      : await solveApart(model, question, effort);
    leaves.push({ first, count: copies, coverage: 1, history });
    first += copies;
    if (size > 0) sizes.push(size);
  }
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const chains = sizes.length > 1 ? `${sizes.length} Markov chains of up to ${largest} states` : describeSize(largest);
  effort.subject = () => (sizes.length > 1 ? `a set of ${chains}` : chains);
  const answer = await new StaticTree(structure, leaves, budget).answer(question);
  return { ...answer, solver: `${sizes.length > 0 ? chains : "diagrams of the subsystems"} under ${answer.solver}` };
}

/** Undefined unless further gates can stand for all that ties the subsystem's units together. */
function staticHistory(model: CompiledModel, question: ExactQuestion, budget: Budget): History | undefined {
  const equivalent = staticEquivalent(model);
  try {
    return equivalent && independentTree(equivalent, question, budget).history;
  } catch (error) {
    if (error instanceof MethodError) return undefined;
    throw error;
  }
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
  const chain = await generateChain(model, endsAtFirstFailure(question), effort);
  const measure = chain.ageing.length > 0 ? measureAgeingChain : measureChain;
  const history = chainHistory(chain, question, (subject, asked) => measure(subject, asked, effort));
  return { history, size: chain.size };
}
