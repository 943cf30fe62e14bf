import { type CompiledModel, isStatic } from "../model/compile.js";
import { runsOf } from "../model/subsystems/runs.js";
import { Budget } from "./budget.js";
import { foldConstants } from "./circuit/constants.js";
import { checkIndependent, checkOneLongRun, leavesOf, outlookOf } from "./independence.js";
import { StaticTree } from "./static-tree.js";
import { withTimedLeaves } from "./timed-probabilities.js";
import type { ExactAnswer, ExactQuestion } from "./types.js";

/**
 * Answers a question about units that fail and are repaired independently. Throws a `MethodError` that names the
 * feature in the way if they do not, and a `LimitError` if the tree is too large.
 */
export async function solveIndependent(model: CompiledModel, question: ExactQuestion): Promise<ExactAnswer> {
  return independentTree(model, question, new Budget(question)).answer(question);
}

export function independentTree(model: CompiledModel, question: ExactQuestion, budget: Budget): StaticTree {
  const outlook = outlookOf(question);
  if (question.measure === "mtbf" && !isStatic(model)) checkOneLongRun(model.groups);
  checkIndependent(model, outlook);
  const leaves = withTimedLeaves(model, (fixed) => leavesOf(runsOf(fixed), outlook, budget));
  return new StaticTree(foldConstants(model), leaves, budget);
}
