import { checkedChain, isMarkovChain, type MarkovChain } from "../exact/markov/written.js";
import { type CompiledModel, compileModel } from "../model/compile.js";

/** A model or a Markov chain, checked. */
export type Subject = { model: CompiledModel; chain?: undefined } | { chain: MarkovChain; model?: undefined };

export function checkedSubject(input: unknown): Subject {
  return isMarkovChain(input) ? { chain: checkedChain(input) } : { model: compileModel(input) };
}
