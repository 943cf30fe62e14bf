import { checkOptionNames } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { compileModel } from "../model/compile.js";
import { checkedModel } from "../model/system.js";
import type { Model } from "../model/types.js";
import { inFile, MEGABYTE, writeText } from "./files.js";
import { parseJson } from "./json.js";
import { readText } from "./text.js";

const MAX_MODEL_BYTES = 100 * MEGABYTE;

export interface ReadModelOptions {
  /** For Open-PSA: the gate to take as the top event. Default: the one gate that feeds no other. */
  top?: string;
}

/**
 * Reads and checks a model in JSON or Open-PSA XML. The path `-` is standard input.
 *
 * @example
 * const pipeline = await readModel("models/pipeline.json");
 */
export async function readModel(path: string, options: ReadModelOptions = {}): Promise<Model> {
  checkOptionNames("readModel", options, ["top"]);
  return inFile(path, async () => {
    const text = await readText(path, MAX_MODEL_BYTES);
    if (text.trimStart().startsWith("<")) {
      const { parseOpenPsa } = await import("./open-psa/index.js");
      return checkedModel(parseOpenPsa(text, options));
    }
    if (options.top !== undefined) throw new InputError("top is for Open-PSA files; in JSON the top gate is failsWhen");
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
