import { quote } from "../../../core/checks.js";
import { CENSORED, codeOf, eventOfWord, failedCodes, type Status, statusOfWord, truthOf } from "../cells/statuses.js";
import { is, isMissing, wordsOf } from "../cells/words.js";
import type { Column } from "../columns/column.js";
import { advice, type Request, refusal } from "../options.js";
import { listOf, named, type Table } from "../table/table.js";
import { isNoDate } from "./ages.js";

type Interpreter = (code: string, row: number) => Status;

const SURPYVAL: Record<string, Status> = { "-1": "failedBefore", 0: "failed", 1: "survived", 2: "failedWithin" };
/** Under `Operating status` a 1 may well mean a survivor, and under `Warranty status` neither. */
const QUALIFIER = /\b(?:cens|susp|surviv|operati|running|working|service|alive|active|health|ok\b|warranty)/;
const CENSORING = is(CENSORED, "survived");

const LONGEST_LEGEND = 1000;
const [CODE, WORDS, WORD] = ["(?<code>\\d)", "(?<words>[a-z]+(?:[ -][a-z]+)?)", "(?<words>(?:not )?[a-z]+)"];
/** In so many words, as in `0 = failed`. */
const STATEMENTS = [`\\b${CODE} ?= ?${WORDS}`, `\\b${WORD} ?= ?${CODE}\\b(?! ?=)`];
/** `1 - censored` may be a legend, but `Table 1 - censored data` is none. */
const HINTS = [`\\b${CODE} ?(?:[-–:(]|->|means|denotes|indicates|for|if|is) ?${WORDS}`, `\\b${WORD} ?\\(${CODE}\\)`];

/** Gives each row's status, by the `failed` option, else a legend, else the words and the header. */
export function statusReader(table: Table, column: Column, options: Request, isMode: boolean): (row: number) => Status {
  const { cells, holds } = column;
  if (holds === "dates") return (row) => (isNoDate(cells[row]) ? "survived" : "failed");
  const interpret =
    options.failed === undefined
      ? (byMode(table, column, isMode) ?? byConvention(table, column, options))
      : byOption(table, column, failedCodes(options.failed));
  const known = new Map<unknown, Status>();
  return (row) => {
    const status = known.get(cells[row]) ?? interpret(codeOf(cells[row]), row);
    known.set(cells[row], status);
    return status;
  };
}

function byOption({ assumptions }: Table, column: Column, failed: string[]): Interpreter {
  const codes = [...new Set([...new Set(column.cells)].map(codeOf))];
  const absent = failed.find((code) => !codes.includes(code));
  if (absent !== undefined)
    throw refusal`{failed} names ${quote(absent)}, but ${named(column)} holds only ${listOf(codes, quote)}`;
  const others = codes.filter((code) => !failed.includes(code));
  if (others.length > 0) assumptions.push(`Taken as survivors: ${listOf(others, quote)} in ${named(column)}.`);
  return (code) => (failed.includes(code) ? "failed" : "survived");
}

/** Where survivors are marked `censored` and no row is marked `failed`, the other words name the ways to fail. */
function byMode({ warnings }: Table, column: Column, isMode: boolean): Interpreter | undefined {
  const survives = (code: string) =>
    isMissing(code) || code === "0" || (code.length > 1 && statusOfWord(code) === "survived");
  if (isMode) return (code) => (survives(code) ? "survived" : "failed");
  const modes = column.codes.filter((code) => !CENSORING.test(code));
  const isName = (code: string) =>
    /\p{L}{2}/u.test(code) && !isMissing(code) && !statusOfWord(code) && truthOf(code) === undefined;
  if (modes.length < 2 || modes.length === column.codes.length || !modes.every(isName)) return undefined;
  warnings.push(advice`Taken as failures: ${listOf(modes, quote)} in ${named(column)}. {failed} can say otherwise, and
    {modeColumn} fits each mode by itself.`);
  return (code) => (survives(code) ? "survived" : "failed");
}

function byConvention(table: Table, column: Column, { ofRepairs }: Request): Interpreter {
  const { header = "", meaning, codes } = column;
  const texts = [...(table.remarks ?? []), header];
  const hinted = legendIn(texts, HINTS);
  const stated = legendIn(texts, STATEMENTS);
  // Two hints together are a legend.
  const legend = stated.size === 0 && hinted.size > 1 ? hinted : stated;
  const isLogged = codes.includes("end") && !ofRepairs;
  const isUnclear =
    meaning === "unclearFlag" ||
    /\d ?[=:]|= ?\d|[([] ?(?:cens|susp)/i.test(header) ||
    (meaning === "status" && QUALIFIER.test(wordsOf(header)));
  const settle = advice`set {failed} to the values that mean a failure`;
  return (code, row) => {
    const told = meaningIn(legend, code) ?? (meaning === "surpyvalFlag" ? SURPYVAL[code] : undefined);
    const authority = legend.size > 0 ? "the legend says" : "in SurPyval";
    if (told) table.assumptions.push(`Status ${code} is taken as ${wordsOf(told)}, as ${authority}.`);
    // Beside T, an F is false, not failed.
    const isFalse = code === "f" && codes.includes("t") && !codes.includes("s");
    const status = told ?? (isFalse ? undefined : statusOfWord(code)) ?? (ofRepairs ? eventOfWord(code) : undefined);
    if (status) return status;
    const truth = !isFalse && truthOf(code);
    const place = `${table.placeOf(row)}: ${named(column)}`;
    if (code === "") throw refusal`${place} is empty; fill it in, or ${settle}`;
    if (isLogged)
      throw refusal`${place} reads like a log of repairs; fit it with fitRepairs (meantime repairs), or ${settle}`;
    if (truth === undefined) {
      const tally =
        meaning === "failed" && Number(code) > 1 ? advice`, or {countColumn} if these are numbers of failures` : "";
      throw refusal`${place} has the unknown status ${quote(column.cells[row])}; use 1 and 0 or F and S,
        or ${settle}${tally}`;
    }
    if (isUnclear) throw refusal`${place} is ${code}, which programs read in opposite ways; ${settle}`;
    const usual = truth === (meaning === "censored" || meaning === "survivors") ? "survived" : "failed";
    if ((meaningIn(hinted, code) ?? usual) === usual) return usual;
    throw refusal`${place} is ${code}, and the text round the data may give that another meaning; ${settle}`;
  };
}

function legendIn(texts: readonly string[], forms: string[]): Map<string, Status> {
  const matchesIn = (text: string) => forms.flatMap((form) => [...text.matchAll(new RegExp(form, "gi"))]);
  const legend = new Map<string, Status>();
  for (const { groups: { code, words } = {} } of texts.flatMap((text) => matchesIn(text.slice(0, LONGEST_LEGEND)))) {
    const status = statusOfWord(codeOf(words)) ?? statusOfWord(codeOf(words.split(/[ -]/)[0]));
    if (status) legend.set(code, status);
  }
  return legend;
}

/** Naming one of 0 and 1 settles the other. */
function meaningIn(legend: Map<string, Status>, code: string): Status | undefined {
  const opposite = legend.size === 1 && /^[01]$/.test(code) ? legend.get(code === "0" ? "1" : "0") : undefined;
  return legend.get(code) ?? (opposite && (opposite === "survived" ? "failed" : "survived"));
}
