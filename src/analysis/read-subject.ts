import { InputError } from "../core/errors.js";
import { checkedChain, isMarkovChain, type MarkovChain } from "../exact/markov/written.js";
import { inFile } from "../formats/files.js";
import { type ReadModelOptions, readModelOr } from "../formats/model-file.js";
import { checkedModel } from "../model/system.js";
import type { Model } from "../model/types.js";

/** Whatever the measures take: a model in any format, or a Markov chain in JSON. */
export function readSubject(
  path: string | readonly string[],
  options: ReadModelOptions = {},
): Promise<Model | MarkovChain> {
  return readModelOr((json) => (isMarkovChain(json) ? checkedChain(json) : checkedModel(json)), path, options);
}

/**
 * Reads and checks a Markov chain in JSON, as `markovChain` returns it. The path `-` is standard input.
 *
 * @example
 * const pair = await readMarkovChain("models/pair-chain.json");
 */
export async function readMarkovChain(path: string): Promise<MarkovChain> {
  const subject = await readSubject(path);
  return inFile(path, async () => {
    if (isMarkovChain(subject)) return subject;
    throw new InputError("this is a model of components, not a Markov chain; readModel reads it");
  });
}
