import { LimitError, MethodError } from "../core/errors.js";
import type { ExactAnswer, ExactQuestion } from "../exact/types.js";
import type { CompiledModel } from "../model/compile.js";

type Solver = (model: CompiledModel, question: ExactQuestion) => Promise<ExactAnswer>;

// Loaded on demand, so that a simulation does not wait for them.
const SOLVERS: [name: string, load: () => Promise<Solver>][] = [
  ["for independent units", async () => (await import("../exact/independent.js")).solveIndependent],
  ["as a Markov chain", async () => (await import("../exact/markov/solve.js")).solveMarkov],
];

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
  for (const [name, load] of SOLVERS) {
    try {
      return await (await load())(model, question);
    } catch (error) {
      if (!(error instanceof MethodError || error instanceof LimitError)) throw error;
      isTooLarge ||= error instanceof LimitError;
      obstacles.push(`not ${name}, because ${error.message.replace(/\.$/, "")}`);
    }
  }
  return { obstacles: obstacles.join("; "), isTooLarge };
}
