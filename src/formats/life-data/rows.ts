import { isBlank, isMissing, isNumeric } from "./cells.js";
import { isStatusWord } from "./status.js";
import { anyOf, isUnit, wordsOf } from "./words.js";

export type Row = readonly unknown[];

const COMMENT_MARK = /^(?:#+|\/\/|%)\s*/;
const SPREADSHEET_ERROR = /^#(?:N\/A|NV|[A-Z/0]+[!?]|#+)$/;
const SUMMARY = new RegExp(
  `^(?:grand )?${anyOf(
    "totals?, subtotal, sum, mean, average, avg, median, min, max, minimum, maximum, count, st ?dev, std dev, sd",
    "standard deviation, mttf, mtbf, summe, gesamt, mittelwert, somme, moyenne, suma, promedio",
  )}(?: ${anyOf("hours, time, life, units, failures, general, [\\d ]+")})?$`,
);

const firstOf = (row: Row) => row.find((cell) => !isBlank(cell));

/** A row as one text, without its comment mark if `bare`. */
export function textOf(row: Row, bare = false): string {
  const text = row
    .filter((cell) => typeof cell === "string" || typeof cell === "number")
    .join(" ")
    .trim();
  return bare ? text.replace(COMMENT_MARK, "") || text : text;
}

/** `#N/A` is a value that went wrong, and `#12,120,F` is a labelled row: neither is a comment. */
export function isComment(row: Row): boolean {
  const [first] = row;
  if (typeof first !== "string" || !COMMENT_MARK.test(first)) return false;
  if (SPREADSHEET_ERROR.test(first)) return false;
  const isLabel = /^#[\w-]+$/.test(first) && isNumeric(row[1]);
  return !isLabel && !(first === "#" && row.length > 1 && row.slice(1).every(isName));
}

const isName = (cell: unknown) => typeof cell === "string" && /^\p{L}/u.test(cell);

/** The line under a header in Markdown or in a database's output. */
export function isBareRule(row: Row): boolean {
  return row.every((cell) => isBlank(cell) || (typeof cell === "string" && /^(?=.{3})[-=+:| ]+$/.test(cell)));
}

export function isUnitsRow(row: Row): boolean {
  const isNote = (cell: unknown) => typeof cell === "string" && (isUnit(cell) || /^[([].*[)\]]$/.test(cell));
  return row.some(isNote) && row.every((cell) => isMissing(cell) || isNote(cell));
}

/** A row that is not to be taken for a title, even where its time is mistyped or missing. */
export function isDataLike(row: Row): boolean {
  const first = firstOf(row);
  if (typeof first !== "string" || isNumeric(first) || isMissing(first) || SPREADSHEET_ERROR.test(first)) return true;
  const values = row.filter((cell) => isNumeric(cell) || isStatusWord(cell));
  return /^[-+<>]?\d[^ ]*$/.test(first) && !/^\d{4}-\d\d/.test(first) ? true : values.length > 1 && row.some(isNumeric);
}

/** A row of totals or averages. */
export function isSummary(row: Row): boolean {
  return row.some((cell) => typeof cell === "string" && SUMMARY.test(wordsOf(cell)));
}

/** A remark on a line of its own, such as `Source: test lab` or `(12 rows)`. */
export function isFootnote(row: Row): boolean {
  const first = firstOf(row);
  if (typeof first !== "string" || isNumeric(first) || isStatusWord(first)) return false;
  const isAlone = row.every((cell) => cell === first || isBlank(cell));
  return isAlone ? /^[\p{L}(*].*[ :]/u.test(first.slice(0, 200)) : /^\p{L}+:$/u.test(first);
}
