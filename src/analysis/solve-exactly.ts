import { LimitError, MethodError } from "../core/errors.js";
import { checkIndependent, outlookOf } from "../exact/independence.js";
import { checkMarkovian, endsAtFirstFailure } from "../exact/markov/generation/features.js";
import type { ExactAnswer, ExactQuestion } from "../exact/types.js";
import type { CompiledModel } from "../model/compile.js";
import { staticEquivalent } from "../model/static-equivalent.js";
import { splitModel } from "../model/subsystems/index.js";

/** Undefined from a solver that has nothing to add. */
type Solver = (model: CompiledModel, question: ExactQuestion) => Promise<ExactAnswer | undefined>;

// Each is loaded only when its turn comes, as loading takes longer than solving a small model.
const forIndependentUnits: Solver = async (model, question) => {
  const plain = staticEquivalent(model) ?? model;
  checkIndependent(plain, outlookOf(question));
  return (await import("../exact/independent.js")).solveIndependent(plain, question);
};

const bySubsystems: Solver = async (model, question) => {
  const split = splitModel(model, endsAtFirstFailure(question));
  if (!split || split.subsystems.length === 0) return undefined;
  return (await import("../exact/subsystems.js")).solveSubsystems(split, question);
};

const asMarkovChain: Solver = async (model, question) => {
  checkMarkovian(model, question);
  if (question.average) return (await import("../exact/subsystems.js")).averageByChain(model, question);
  return (await import("../exact/markov/solve.js")).solveMarkov(model, question);
};

const SOLVERS = {
  "for independent units": forIndependentUnits,
  "by subsystems": bySubsystems,
  "as a Markov chain": asMarkovChain,
};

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
      const answer = await solve(model, question);
      if (answer) return answer;
    } catch (error) {
      if (!(error instanceof MethodError || error instanceof LimitError)) throw error;
      isTooLarge ||= error instanceof LimitError;
      obstacles.push(`not ${name}, because ${error.message.replace(/\.$/, "")}`);
    }
  }
  return { obstacles: obstacles.join("; "), isTooLarge };
}
