import { checkOptionNames, refuse } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import { compileModel } from "../model/compile.js";
import { checkedModel } from "../model/system.js";
import type { Model } from "../model/types.js";
import { inFile, MEGABYTE, writeText } from "./files.js";
import { parseJson } from "./json.js";
import { readModelText } from "./text.js";

const MAX_MODEL_BYTES = 100 * MEGABYTE;

export interface ReadModelOptions {
  /** For Open-PSA and Galileo: the gate to take as the top event. Default: the one that feeds no other, or `toplevel`. */
  top?: string;
}

export interface ModelFile {
  path: string;
  text: string;
  /** Doubts about how the text was decoded. */
  warnings: string[];
}

/**
 * Reads and checks a model in JSON, Open-PSA XML or the Galileo format. Several Open-PSA files can make one model. The
 * path `-` is standard input.
 *
 * @example
 * const pipeline = await readModel("models/pipeline.json");
 */
export async function readModel(path: string | readonly string[], options: ReadModelOptions = {}): Promise<Model> {
  return readModelOr(checkedModel, path, options);
}

/** As `readModel`, but what a JSON file holds is for `checkJson` to judge. */
export async function readModelOr<Other extends object>(
  checkJson: (json: unknown) => Other,
  path: string | readonly string[],
  options: ReadModelOptions,
): Promise<Model | Other> {
  checkOptionNames("readModel", options, ["top"]);
  const files = await readModelFiles(path);
  const other = files.find(({ text }) => !text.trimStart().startsWith("<"));
  if (!other) return (await import("./open-psa/index.js")).readOpenPsa(files, options);
  return inFile(other.path, async () => {
    if (files.length > 1) throw new InputError("this is not Open-PSA, and only Open-PSA files can be read together");
    if (isGalileo(other)) {
      const { parseGalileo } = await import("./galileo/index.js");
      return withWarnings(parseGalileo(other.text, options), files);
    }
    if (options.top !== undefined) {
      throw new InputError("top is for Open-PSA and Galileo files; in JSON the top gate is failsWhen");
    }
    return withWarnings(checkJson(await parseJson(other.text)), files);
  });
}

function isGalileo({ path, text }: ModelFile): boolean {
  return !/^\s*[[{]/.test(text) && (/\.dft$/i.test(path) || /\btoplevel\b/i.test(text));
}

/** A Markov chain has no place for warnings, and its names do not bear on any result. */
function withWarnings<Read extends object>(read: Read, files: readonly ModelFile[]): Read | Model {
  const warnings = files.flatMap((file) => file.warnings);
  if (warnings.length === 0 || !("components" in read)) return read;
  return checkedModel({ ...read, warnings: [...new Set([...((read as Partial<Model>).warnings ?? []), ...warnings])] });
}

/** The texts of the files that make one model. */
export async function readModelFiles(path: string | readonly string[]): Promise<ModelFile[]> {
  const paths: readonly string[] = Array.isArray(path) ? path : [path];
  if (paths.length === 0) refuse("the path", "a file's name, or a list of them", paths);
  const files: ModelFile[] = [];
  let bytesLeft = MAX_MODEL_BYTES;
  for (const [index, path] of paths.entries()) {
    await inFile(path, async () => {
      if (paths.indexOf(path) < index) throw new InputError("the file is named twice");
      const file = { path, ...(await readModelText(path, MAX_MODEL_BYTES)) };
      bytesLeft -= file.text.length;
      if (bytesLeft < 0) throw new LimitError(`the files together pass the limit of ${MAX_MODEL_BYTES / MEGABYTE} MB`);
      files.push(file);
    });
  }
  return files;
}

/**
 * Checks a model and saves it as JSON. The file is replaced whole or not at all.
 *
 * @example
 * await writeModel("pipeline.json", pipeline);
 */
export async function writeModel(path: string, model: Model): Promise<void> {
  await writeText(path, `${JSON.stringify(compileModel(model).written, null, 2)}\n`);
}
