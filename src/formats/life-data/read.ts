import { InputError } from "../../core/errors.js";
import { inFile, readBytes } from "../files.js";
import { parseJson, parseJsonLines } from "../json.js";
import { decode } from "../text.js";
import { lifeDataIn } from "./convert.js";
import { parseDelimited } from "./delimited.js";
import { tableOf } from "./grid.js";
import { interpret } from "./interpret.js";
import { MAX_FILE_BYTES } from "./limits.js";
import { checkOptions, option, READ_OPTION_NAMES, type ReadLifeDataOptions } from "./options.js";
import type { LifeData } from "./types.js";
import { isWorkbook, parseWorkbook } from "./workbook.js";

/** A title may start with a bracket too, as in `[Pump test]`. JSON under a comment is refused as JSON. */
const JSON_START = /^\s*(?:(?:\/\/|```)[^\r\n]*[\r\n]\s*)?(?:\{|\[\s*(?:[[\]{"]|-?[\d.]|null|NaN|$))/;

/**
 * Reads life data from CSV, TSV, a plain list, JSON or XLSX. The path `-` is standard input.
 * A file that could be read in two ways is refused, and the message names the option that settles it.
 *
 * @example
 * fit(await readLifeData("data/fans.csv"))
 */
export async function readLifeData(path: string, options: ReadLifeDataOptions = {}): Promise<LifeData> {
  checkOptions("readLifeData", options, READ_OPTION_NAMES);
  return inFile(path, async () => parseLifeData(await readBytes(path, MAX_FILE_BYTES), options));
}

/** The format is told from the content, since standard input has no name and extensions mislead. */
export async function parseLifeData(bytes: Buffer, options: ReadLifeDataOptions): Promise<LifeData> {
  if (isWorkbook(bytes)) return interpret(tableOf(await parseWorkbook(bytes, options.sheet)), options);
  if (options.sheet !== undefined) throw new InputError(`${option("sheet")} is set, but the file is no XLSX workbook`);
  const { text, guessedEncoding } = await decode(bytes, options.encoding);
  if (/^\s*<[a-z?!]/i.test(text)) throw new InputError("the file is XML or HTML; save the data as CSV or XLSX");
  const data = JSON_START.test(text)
    ? lifeDataIn((await parseJsonLines(text)) ?? (await parseJson(text)), options)
    : interpret(tableOf(await parseDelimited(text, options)), options);
  if (guessedEncoding) data.reading.assumptions.unshift(`The file is not UTF-8, and was read as ${guessedEncoding}.`);
  return data;
}
