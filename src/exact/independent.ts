import { type CompiledModel, isStatic } from "../model/compile.js";
import { runsOf } from "../model/subsystems/runs.js";
import { Budget } from "./budget.js";
import { checkIndependent, checkOneLongRun, leavesOf, outlookOf } from "./independence.js";
import { StaticTree } from "./static-tree.js";
import type { ExactAnswer, ExactQuestion } from "./types.js";

/**
 * Answers a question about units that fail and are repaired independently. Throws a `MethodError` that names the
 * feature in the way if they do not, and a `LimitError` if the tree is too large.
 */
export async function solveIndependent(model: CompiledModel, question: ExactQuestion): Promise<ExactAnswer> {
  const outlook = outlookOf(question);
  if (question.measure === "mtbf" && !isStatic(model)) checkOneLongRun(model.groups);
  checkIndependent(model, outlook);
  const budget = new Budget(question);
  const leaves = leavesOf(runsOf(model), outlook, budget);
  const answer = await new StaticTree(model.structure, leaves, budget).answer(question);
  const renews = leaves.some(({ history }) => history.prepare);
  return renews ? { ...answer, solver: `the renewal equation and ${answer.solver}` } : answer;
}
