import type { CompiledModel } from "../../model/compile.js";
import type { ExactAnswer, ExactQuestion } from "../types.js";
import { measureAgeingChain } from "./ageing/measures.js";
import { Effort } from "./effort.js";
import { checkMarkovian, endsAtFirstFailure } from "./generation/features.js";
import { generateChain } from "./generation/generate.js";
import { describeSize, measureChain } from "./measures.js";

/**
 * Answers a question from the model's Markov chain. Throws a `MethodError` that names the feature in the way if the
 * model has no such chain, and a `LimitError` with the size met if it is too large.
 */
export async function solveMarkov(model: CompiledModel, question: ExactQuestion): Promise<ExactAnswer> {
  checkMarkovian(model, question);
  const effort = new Effort(question.job, question.onlyIfQuick);
  const chain = await generateChain(model, endsAtFirstFailure(question), effort);
  const isAgeing = chain.ageing.length > 0;
  const solver = describeSize(chain.size) + (isAgeing ? " with time-dependent hazards" : "");
  effort.subject = () => solver;
  return { values: await (isAgeing ? measureAgeingChain : measureChain)(chain, question, effort), solver };
}
