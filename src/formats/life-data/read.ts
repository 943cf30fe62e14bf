import { inFile, readBytes } from "../files.js";
import { parseJson, parseJsonLines } from "../json.js";
import { decode } from "../text.js";
import { lifeDataIn } from "./convert.js";
import { parseDelimited } from "./grid/delimited.js";
import { isWorkbook, parseWorkbook } from "./grid/workbook.js";
import { MAX_FILE_BYTES } from "./limits.js";
import type { ReadLifeDataOptions, RepairHistoriesOptions, Request } from "./options.js";
import { checkOptions, FILE_OPTION_NAMES, LIFE_DATA_OPTION_NAMES, REPAIR_OPTION_NAMES, refusal } from "./options.js";
import { historiesIn } from "./repairs.js";
import type { LifeData, Origin, RepairHistories } from "./types.js";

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
  checkOptions("readLifeData", options, [...LIFE_DATA_OPTION_NAMES, ...FILE_OPTION_NAMES]);
  return inFile(path, () => parseFile(() => readBytes(path, MAX_FILE_BYTES), options, lifeDataIn));
}

/**
 * Reads a repair log, with a row for each failure and for the end of each unit's record, as `readLifeData` would.
 *
 * @example
 * (await readRepairHistories("data/compressors.csv")).units.length
 */
export async function readRepairHistories(
  path: string,
  options: RepairHistoriesOptions & Pick<ReadLifeDataOptions, "delimiter" | "sheet" | "encoding"> = {},
): Promise<RepairHistories> {
  checkOptions("readRepairHistories", options, [...REPAIR_OPTION_NAMES, ...FILE_OPTION_NAMES]);
  return inFile(path, () => parseFile(() => readBytes(path, MAX_FILE_BYTES), options, historiesIn));
}

/** The bytes are loaded in a call of their own, so that they can be freed before the table is read. */
export async function parseFile<Data extends { reading: Origin }>(
  load: () => Promise<Buffer>,
  options: Request,
  dataIn: (content: unknown, options: Request) => Data,
): Promise<Data> {
  const [content, guessedEncoding] = await load().then((bytes) => contentOf(bytes, options));
  const data = dataIn(content, options);
  if (guessedEncoding) data.reading.assumptions.unshift(`The file is not UTF-8, and was read as ${guessedEncoding}.`);
  return data;
}

/** The format is told from the content, since standard input has no name and extensions mislead. */
async function contentOf(bytes: Buffer, options: Request): Promise<[content: unknown, guessedEncoding?: string]> {
  if (isWorkbook(bytes)) return [await parseWorkbook(bytes, options.sheet)];
  if (options.sheet !== undefined) throw refusal`{sheet} is set, but the file is no XLSX workbook`;
  const { text, guessedEncoding } = await decode(bytes, options.encoding);
  if (/^\s*<[a-z?!]/i.test(text)) throw refusal`the file is XML or HTML; save the data as CSV or XLSX`;
  if (JSON_START.test(text)) return [(await parseJsonLines(text)) ?? (await parseJson(text)), guessedEncoding];
  return [await parseDelimited(text, options), guessedEncoding];
}
