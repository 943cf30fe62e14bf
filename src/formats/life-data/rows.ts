import { isBlank, isMissing, isNumeric } from "./cells.js";
import { isStatusWord } from "./status.js";
import { anyOf, isUnit, wordsOf } from "./words.js";

export type Row = readonly unknown[];

const COMMENT_MARK = /^(?:#+|\/\/|%)\s*/;
const SPREADSHEET_ERROR = /^#(?:N\/A|NV|[A-Z/0]+[!?]|#{4,9})$/;
const TOTAL = anyOf("(?:grand |sub ?)?totals?, sum, mean, average, summe, gesamt, mittelwert, somme, moyenne, suma");
const STATISTIC = anyOf(
  "avg, median, min, max, minimum, maximum, count, std? ?dev, sd, standard deviation, mttf, mtbf",
);
const labelled = (words: string) => new RegExp(`^${words}(?: (?:hours|time|life|units|failures|[\\d ]+))?$`);
const [TOTAL_LABEL, STATISTIC_LABEL] = [labelled(TOTAL), labelled(STATISTIC)];

export const filled = (row: Row): Row => row.filter((cell) => !isBlank(cell));
const firstOf = (row: Row) => row.find((cell) => !isBlank(cell));

/** A row as one text, without its comment mark if `bare`. */
export function textOf(row: Row, bare = false): string {
  const text = row
    .filter((cell) => typeof cell === "string" || typeof cell === "number")
    .join(" ")
    .trim();
  return bare ? text.replace(COMMENT_MARK, "") || text : text;
}

function isSpreadsheetError(cell: string): boolean {
  return SPREADSHEET_ERROR.test(cell);
}

/** A row such as `#12,120,F`. */
export function isHashLabelled(row: Row): boolean {
  return typeof row[0] === "string" && /^#[\w.-]+$/.test(row[0]) && row.some(isNumeric);
}

/** `#N/A` is a value that went wrong, and `#` alone may head a column: neither starts a comment. */
export function isComment(row: Row): boolean {
  const [first] = row;
  if (typeof first !== "string" || !COMMENT_MARK.test(first) || isSpreadsheetError(first)) return false;
  return !isHashLabelled(row) && !(first === "#" && row.length > 1 && row.slice(1).every(isName));
}

const isName = (cell: unknown) => typeof cell === "string" && /^\p{L}/u.test(cell);

/** The line under a header in Markdown or in a database's output, or Markdown's fence. */
export function isBareRule(row: Row): boolean {
  return row.every((cell) => isBlank(cell) || (typeof cell === "string" && /^(?:[-=+:| ]{3,}|```\w*)$/.test(cell)));
}

export function isUnitsRow(row: Row): boolean {
  const isNote = (cell: unknown) => typeof cell === "string" && (isUnit(cell) || /^(?:-|[([]\D*[)\]])$/.test(cell));
  return filled(row).every(isNote) && (row.length > 1 || row[0] !== "-");
}

/** A time that went wrong: `n/a`, `#DIV/0!` or `12O`. */
export function isSpoilt(cell: unknown): boolean {
  if (typeof cell !== "string" || cell === "" || isNumeric(cell)) return false;
  return isMissing(cell) || isSpreadsheetError(cell) || /^(?!\d{4}-\d\d)[-+<>(]?\d[^ ]*$/.test(cell);
}

/** A row that is not to be taken for a title, even where its time is spoilt. */
export function isDataLike(row: Row): boolean {
  const first = firstOf(row);
  if (typeof first !== "string" || isNumeric(first) || isSpoilt(first)) return true;
  return row.some(isNumeric) && row.filter((cell) => isNumeric(cell) || isStatusWord(cell)).length > 1;
}

/** A row of totals or averages. `Max` may be a fitter and `min` a unit, so it is held against a row of data. */
export function isSummary(row: Row, data: Row): boolean {
  const label = firstOf(row);
  if (typeof label !== "string" || isNumeric(label) || row.some(isStatusWord)) return false;
  const above = data[row.indexOf(label)];
  if (label === above) return false;
  const standsOut = isNumeric(above) || isBlank(above) || filled(row).length < filled(data).length;
  return TOTAL_LABEL.test(wordsOf(label)) || (standsOut && STATISTIC_LABEL.test(wordsOf(label)));
}

/** A remark on a line of its own, such as `Source: test lab` or `(12 rows)`. */
export function isFootnote(row: Row, standsApart: boolean): boolean {
  const first = firstOf(row);
  if (typeof first !== "string" || isNumeric(first) || isStatusWord(first)) return false;
  const isAlone = row.every((cell) => cell === first || isBlank(cell));
  if (!isAlone) return /^\p{L}+:$/u.test(first);
  // Straight after the data, a few words may be a time that is `not known`.
  return (standsApart ? /^[\p{L}(*].*[ :]/u : /^(?:[(*].* |\p{L}.*:|\p{L}\S*(?: \S+){3})/u).test(first.slice(0, 200));
}
