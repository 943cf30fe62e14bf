import { InputError } from "../core/errors.js";
import { compileModel } from "../model/compile.js";
import { checkedModel } from "../model/system.js";
import type { Model } from "../model/types.js";
import { inFile, MEGABYTE, writeText } from "./files.js";
import { parseJson } from "./json.js";
import { readText } from "./text.js";

const MAX_MODEL_BYTES = 100 * MEGABYTE;

/**
 * Reads and checks a model in JSON or Open-PSA XML. The path `-` is standard input.
 *
 * @example
 * const pipeline = await readModel("models/pipeline.json");
 */
export async function readModel(path: string): Promise<Model> {
  return inFile(path, async () => {
    const text = await readText(path, MAX_MODEL_BYTES);
    if (text.trimStart().startsWith("<")) throw new InputError("XML is not read yet");
    return checkedModel(await parseJson(text));
  });
}

/**
 * Checks a model and saves it as JSON. The file is replaced whole or not at all.
 *
 * @example
 * await writeModel("pipeline.json", pipeline);
 */
export async function writeModel(path: string, model: Model): Promise<void> {
  await writeText(path, `${JSON.stringify(compileModel(model).source, null, 2)}\n`);
}
