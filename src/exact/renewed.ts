import { type CompiledModel, compileModel } from "../model/compile.js";
import { isRenewedAsOne } from "../model/recovery.js";
import { Budget } from "./budget.js";
import { chancesOf } from "./leaves/leaf.js";
import { RenewedSystem } from "./renewal/renewed-system.js";
import { treeOf } from "./subsystems.js";
import type { ExactAnswer, ExactQuestion } from "./types.js";

/** Answers a question about a system that every inspection makes as new. Undefined for any other. */
export async function solveRenewed(model: CompiledModel, question: ExactQuestion): Promise<ExactAnswer | undefined> {
  if (question.average || !startsOver(model)) return undefined;
  const [{ every }] = model.inspections;
  const budget = new Budget(question);
  const leftAlone = compileModel({ ...model.source, inspections: undefined });
  const tree = await treeOf(leftAlone, { ...question, measure: "unreliability" }, budget);
  const gap = typeof every === "number" ? ({ family: "fixed", value: every } as const) : every;
  const values = await new RenewedSystem(chancesOf(tree.history), gap, budget).measure(question);
  return { values, solver: `renewal at each inspection, over ${tree.solver}` };
}

/** Whether the first gap is like all the others, and a system that is down stays so until its end. */
function startsOver(model: CompiledModel): boolean {
  if (!isRenewedAsOne(model) || !model.structure.isCoherent) return false;
  const [{ first, every }] = model.inspections;
  return (first ?? every) === every && model.groups.every(({ age, active, count }) => age === 0 && active === count);
}
