import { LimitError } from "../../core/errors.js";
import type { CompiledModel } from "../../model/compile.js";
import type { ExactAnswer, ExactQuestion } from "../types.js";
import { measureAgeingChain } from "./ageing/measures.js";
import { Effort } from "./effort.js";
import { checkMarkovian, endsAtFirstFailure } from "./generation/features.js";
import { type GeneratedChain, generateChain } from "./generation/generate.js";
import { describeSize, measureChain } from "./measures.js";

const NEARLY_SURE = 1 - 1e-5;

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
  const measure = isAgeing ? measureAgeingChain : measureChain;
  const values = await measure(chain, question, effort);
  return { values, solver, complements: await smallComplements(values, question, chain, measure) };
}

/** Where 1 − x would lose digits, the chances of being up are solved for in their own right, if that is quick. */
async function smallComplements(
  values: readonly number[],
  question: ExactQuestion,
  chain: GeneratedChain,
  measure: typeof measureAgeingChain,
): Promise<number[] | undefined> {
  const isChance = question.measure === "unavailability" || (question.measure === "unreliability" && question.times);
  if (!isChance || values.every((value) => value < NEARLY_SURE)) return undefined;
  // A chain that ends at the first failure is up just when it has not failed.
  const reversed = { ...chain, isDown: chain.isDown.map((isDown) => 1 - isDown) };
  try {
    return await measure(reversed, { ...question, measure: "unavailability" }, new Effort(question.job, true));
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
