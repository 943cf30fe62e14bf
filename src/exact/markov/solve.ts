import { MethodError } from "../../core/errors.js";
import type { CompiledModel } from "../../model/compile.js";
import type { ExactAnswer, ExactQuestion } from "../types.js";
import { Effort } from "./effort.js";
import { ages, checkMarkovian, endsAtFirstFailure } from "./generation/features.js";
import { generateChain } from "./generation/generate.js";
import { describeSize, measureChain } from "./measures.js";

/**
 * Answers a question from the model's Markov chain. Throws a `MethodError` that names the feature in the way if the
 * model has no such chain, and a `LimitError` with the size met if it is too large.
 */
export async function solveMarkov(model: CompiledModel, question: ExactQuestion): Promise<ExactAnswer> {
  checkMarkovian(model, question);
  const ageing = model.groups.find(ages);
  if (ageing) throw new MethodError(`the life of ${ageing.name} is ${ageing.life?.family}`);
  const effort = new Effort(question.job, question.onlyIfQuick);
  const chain = await generateChain(model, endsAtFirstFailure(question), effort);
  const solver = describeSize(chain.size);
  effort.subject = () => solver;
  return { values: await measureChain(chain, question, effort), solver };
}
