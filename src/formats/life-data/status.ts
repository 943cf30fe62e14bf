import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { isMissing, isNumeric, roughValue } from "./cells.js";
import type { Status } from "./legend.js";
import { legendOf } from "./legend.js";
import { type LifeDataOptions, option } from "./options.js";
import { type Column, listOf, named, type Table } from "./table.js";
import { anyOf, wordsOf } from "./words.js";

/** Words that mean the same under any header. */
const WORDS: [Status, string][] = [
  ["failed", "f, fail, failed, failure, event, dead, death, died, broken, exact, observed, uncensored, not censored"],
  ["failed", "ausfall, ausgefallen, defekt, defaillance, defaillant, panne, fall[oa], fallado"],
  ["survived", "s, c, rc, susp, suspend, suspended, suspension, cens, censor, (?:right ?)?censored, right, unfailed"],
  ["survived", "survived, survivor, surviving, (?:still )?(?:running|working|operating|alive), in service, ok"],
  ["survived", "pass, passed, run ?out, not failed, no failure, withdrawn, zensiert, intakt, censure, censurado"],
  ["survived", "suspendu, suspendido"],
  ["failedBefore", "left, lc, left ?censored"],
  ["failedWithin", "interval, ic, interval ?censored"],
];
const PATTERNS = WORDS.map(([status, words]) => ({ status, pattern: new RegExp(`^${anyOf(words)}$`) }));
const YES = new RegExp(`^${anyOf("1, true, t, yes, y, wahr, ja, vrai, oui, verdadero, si")}$`);
const NO = new RegExp(`^${anyOf("0, false, no, n, falsch, nein, faux, non, falso")}$`);
/** Under `Operating status` a 1 may well mean a survivor, and under `Warranty status` neither. */
const QUALIFIER = /\b(?:cens|susp|surviv|operati|running|working|service|alive|active|health|ok\b|warranty)/;

/** A cell in the form in which status values are compared: `1.0` is `1`, and `Right-Censored` is `right censored`. */
function codeOf(cell: unknown): string {
  const value = roughValue(cell);
  if (!Number.isNaN(value)) return String(value);
  if (typeof cell !== "string" && typeof cell !== "boolean") return isMissing(cell) ? "" : quote(cell);
  return wordsOf(String(cell).toLowerCase()) || String(cell);
}

const statusOfWord = (code: string) => PATTERNS.find(({ pattern }) => pattern.test(code))?.status;
const truthOf = (code: string) => (YES.test(code) ? true : NO.test(code) ? false : undefined);

export function isStatusWord(cell: unknown): boolean {
  if (typeof cell !== "string") return typeof cell === "boolean";
  return !isNumeric(cell) && (statusOfWord(codeOf(cell)) ?? truthOf(codeOf(cell))) !== undefined;
}

/** The values that the `failed` option names. */
export function failedCodes(failed: NonNullable<LifeDataOptions["failed"]>): string[] {
  return (typeof failed === "string" ? failed.split(",").map((code) => code.trim()) : [failed].flat()).map(codeOf);
}

const MOST_CODES = 50;

/** A column's different values. A column with many is no status, so the search stops early. */
export function codesIn({ cells }: Column): string[] {
  const seen = new Set<unknown>();
  for (const cell of cells) if (seen.add(cell).size > MOST_CODES) break;
  return [...new Set([...seen].map(codeOf))];
}

/** Whether cells alone show a status: in `words` that speak for themselves, or as `flags` that could go either way. */
export function statusLook(column: Column): "words" | "flags" | undefined {
  const codes = codesIn(column).filter((code) => code !== "");
  if (codes.length === 0) return undefined;
  if (codes.every((code) => truthOf(code) !== undefined)) return "flags";
  // One letter may be a batch or a size, and left and right may be sides.
  const telling = codes.filter((code) => statusOfWord(code) && !/^(?:left|right|ic|rc|lc|ok)$/.test(code));
  const isTelling = telling.some((code) => code.length > 2) || (codes.includes("f") && codes.includes("s"));
  const isAllKnown = codes.every((code) => statusOfWord(code) ?? truthOf(code) !== undefined);
  return isTelling || (isAllKnown && telling.length > 0) ? "words" : undefined;
}

/** Gives each row's status, by the `failed` option, else a legend, else the words and the header. */
export function statusReader(table: Table, column: Column, failed: LifeDataOptions["failed"]): (row: number) => Status {
  const interpret = failed === undefined ? byConvention(table, column) : byOption(table, column, failedCodes(failed));
  const known = new Map<unknown, Status>();
  return (row) => {
    const cell = column.cells[row];
    const status = known.get(cell) ?? interpret(codeOf(cell), row);
    known.set(cell, status);
    return status;
  };
}

function byOption({ assumptions }: Table, column: Column, failed: string[]): (code: string) => Status {
  const codes = [...new Set([...new Set(column.cells)].map(codeOf))];
  const absent = failed.find((code) => !codes.includes(code));
  if (absent !== undefined) {
    const found = listOf(codes, quote);
    throw new InputError(`${option("failed")} names ${quote(absent)}, but ${named(column)} holds only ${found}`);
  }
  const others = codes.filter((code) => !failed.includes(code));
  if (others.length > 0) assumptions.push(`Taken as survivors: ${listOf(others, quote)} in ${named(column)}.`);
  return (code) => (failed.includes(code) ? "failed" : "survived");
}

function byConvention(table: Table, column: Column): (code: string, row: number) => Status {
  const { header = "", meaning } = column;
  const legend = legendOf([...(table.remarks ?? []), header], (words) => statusOfWord(codeOf(words)));
  const codes = codesIn(column);
  // Beside T, an F is false, not failed.
  const isFalse = (code: string) => code === "f" && codes.includes("t") && !codes.includes("s");
  const isInverse = meaning === "censored" || meaning === "survivors";
  const isUnclear =
    meaning === "unclearFlag" ||
    /\d ?[=:]|= ?\d|[([] ?(?:cens|susp)/i.test(header) ||
    (meaning === "status" && QUALIFIER.test(wordsOf(header)));
  const settle = `set ${option("failed")} to the values that mean a failure`;
  return (code, row) => {
    const stated = legend.stated.get(code);
    if (stated) table.assumptions.push(`Status ${code} is taken as ${stated}, as the legend says.`);
    const status = stated ?? (isFalse(code) ? undefined : statusOfWord(code));
    if (status) return status;
    const truth = isFalse(code) ? false : truthOf(code);
    const place = `${table.placeOf(row)}: ${named(column)}`;
    if (code === "") throw new InputError(`${place} is empty; fill it in, or ${settle}`);
    if (truth === undefined) {
      const isTally = meaning === "failed" && Number(code) > 1;
      throw new InputError(
        `${place} has the unknown status ${quote(column.cells[row])}; use 1 and 0 or F and S, or ${settle}` +
          (isTally ? `, or ${option("countColumn")} if these are numbers of failures` : ""),
      );
    }
    if (isUnclear) throw new InputError(`${place} is ${code}, which programs read in opposite ways; ${settle}`);
    const usual = truth === isInverse ? "survived" : "failed";
    if ((legend.hinted.get(code) ?? usual) === usual) return usual;
    throw new InputError(`${place} is ${code}, and the text round the data may give that another meaning; ${settle}`);
  };
}
