import { LimitError, MethodError } from "../core/errors.js";
import type { CompiledModel } from "../model/compile.js";
import { staticEquivalent } from "../model/static-equivalent.js";
import { countUnits } from "../model/subsystems/couplings.js";
import { type Split, splitModel, unsplit } from "../model/subsystems/index.js";
import { Budget } from "./budget.js";
import { checkOneLongRun, leavesOf, outlookOf } from "./independence.js";
import { independentTree } from "./independent.js";
import { chainHistory } from "./leaves/chain.js";
import type { History } from "./leaves/leaf.js";
import { measureAgeingChain } from "./markov/ageing/measures.js";
import { Effort } from "./markov/effort.js";
import { checkMarkovian, endsAtFirstFailure } from "./markov/generation/features.js";
import { type GeneratedChain, generateChain } from "./markov/generation/generate.js";
import { describeSize, measureChain } from "./markov/measures.js";
import { StaticTree } from "./static-tree.js";
import { ChainTooLarge, type ExactAnswer, type ExactQuestion } from "./types.js";

/** Solves each kind of subsystem by its own diagram or Markov chain, and the tree above them as if they were units. */
export async function solveSubsystems(split: Split, question: ExactQuestion): Promise<ExactAnswer> {
  const effort = new Effort(question.job, question.onlyIfQuick);
  let tree: StaticTree | undefined;
  try {
    tree = await treeOver(split, question, new Budget(question), effort);
    return await tree.answer(question);
  } catch (error) {
    const isOfChains = error instanceof LimitError && (!tree || effort.used > effort.left);
    throw isOfChains ? new ChainTooLarge(error.message) : error;
  }
}

/** Any model that has one, as a static tree over its units and subsystems. */
export function treeOf(model: CompiledModel, question: ExactQuestion, budget: Budget): Promise<StaticTree> {
  const split = splitModel(model, endsAtFirstFailure(question)) ?? unsplit(model);
  return treeOver(split, question, budget, new Effort(question.job, question.onlyIfQuick));
}

async function treeOver(split: Split, question: ExactQuestion, budget: Budget, effort: Effort): Promise<StaticTree> {
  const { runs, subsystems, structure } = split;
  if (question.measure === "mtbf") checkOneLongRun(runs);
  const leaves = leavesOf(runs, outlookOf(question), budget);
  const byDiagram = subsystems.map(({ model }) => staticHistory(model, question, budget));
  const others = subsystems.filter((_, i) => !byDiagram[i]);
  for (const { model } of others) checkMarkovian(model, question, question.measure !== "mtbf");
  const chains: GeneratedChain[] = [];
  for (const { model } of others) chains.push(await generateChain(model, endsAtFirstFailure(question), effort));

  const largest = chains.reduce((most, { size }) => Math.max(most, size), 0);
  const solver =
    chains.length > 1 ? `${chains.length} Markov chains of up to ${largest} states` : describeSize(largest);
  effort.subject = () => (chains.length > 1 ? `a set of ${solver}` : solver);
  let [first, next] = [countUnits(runs), 0];
  for (const [i, { copies }] of subsystems.entries()) {
    const history = byDiagram[i] ?? { ...(await historyOfChain(chains[next++], question, budget, effort)), solver };
    leaves.push({ first, count: copies, coverage: 1, history });
    first += copies;
  }
  return new StaticTree(structure, leaves, budget);
}

/** Undefined unless further gates can stand for all that ties the subsystem's units together. */
function staticHistory(model: CompiledModel, question: ExactQuestion, budget: Budget): History | undefined {
  const equivalent = staticEquivalent(model);
  try {
    return equivalent && { ...independentTree(equivalent, question, budget).history, solver: "diagrams of subsystems" };
  } catch (error) {
    if (error instanceof MethodError) return undefined;
    throw error;
  }
}

async function historyOfChain(
  chain: GeneratedChain,
  question: ExactQuestion,
  budget: Budget,
  effort: Effort,
): Promise<History> {
  if (chain.jumps.length > 0)
    return (await import("./jumps/history.js")).jumpingHistory(chain, outlookOf(question), budget);
  const measure = chain.ageing.length > 0 ? measureAgeingChain : measureChain;
  return chainHistory(chain, question, (subject, asked) => measure(subject, asked, effort));
}
