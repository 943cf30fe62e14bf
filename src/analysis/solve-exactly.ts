import { LimitError, MethodError } from "../core/errors.js";
import { checkMarkovian } from "../exact/markov/generation/features.js";
import type { ExactAnswer, ExactQuestion } from "../exact/types.js";
import type { CompiledModel } from "../model/compile.js";

type Solver = (model: CompiledModel, question: ExactQuestion) => Promise<ExactAnswer>;

// Each is loaded only when its turn comes, as loading takes longer than solving a small model.
const forIndependentUnits: Solver = async (model, question) =>
  (await import("../exact/independent.js")).solveIndependent(model, question);

const asMarkovChain: Solver = async (model, question) => {
  checkMarkovian(model, question);
  return (await import("../exact/markov/solve.js")).solveMarkov(model, question);
};

const SOLVERS = { "for independent units": forIndependentUnits, "as a Markov chain": asMarkovChain };

export interface Refusal {
  /** What stood in each solver's way. */
  obstacles: string;
  /** Whether some solver would have applied, but for the model's size. */
  isTooLarge: boolean;
}

/** The answer of the first solver that can give one. */
export async function solveExactly(model: CompiledModel, question: ExactQuestion): Promise<ExactAnswer | Refusal> {
  const obstacles: string[] = [];
  let isTooLarge = false;
  for (const [name, solve] of Object.entries(SOLVERS)) {
    try {
      return await solve(model, question);
    } catch (error) {
      if (!(error instanceof MethodError || error instanceof LimitError)) throw error;
      isTooLarge ||= error instanceof LimitError;
      obstacles.push(`not ${name}, because ${error.message.replace(/\.$/, "")}`);
    }
  }
  return { obstacles: obstacles.join("; "), isTooLarge };
}
