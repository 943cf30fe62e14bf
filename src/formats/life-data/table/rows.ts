import { isNumeric } from "../cells/numbers.js";
import { isStatusWord } from "../cells/statuses.js";
import { anyOf, is, isBlank, isMissing, isUnit, textOf, wordsOf } from "../cells/words.js";
import type { Row } from "../grid/grid.js";

const COMMENT_MARK = /^(?:#+|\/\/|%)\s*/;
const SPREADSHEET_ERROR = /^#(?:N\/A|NV|[A-Z/0]+[!?]|#{4,9})$/;
const labelled = (words: string) => is(`${anyOf(words)}(?: (?:hours|time|life|units|failures|returns|[\\d ]+))?`);
const TOTAL = labelled("(?:grand |sub ?)?totals?, sum, mean, average, summe, gesamt, mittelwert, somme, moyenne, suma");
const STATISTIC = labelled(
  "avg, median, min(?:imum)?, max(?:imum)?, count, std? ?dev, sd, standard deviation, mt[tb]f",
);

export const filled = (row: Row): Row => row.filter((cell) => !isBlank(cell));
const firstOf = (row: Row) => row.find((cell) => !isBlank(cell));
const matches = (pattern: RegExp, cell: unknown) => typeof cell === "string" && pattern.test(cell);

/** A row's cells as the names of columns, without a comment mark before the first. */
export const namesOf = (row: Row): string[] =>
  row.map((cell, i) => (i === 0 && textOf([cell]).replace(COMMENT_MARK, "")) || textOf([cell]));

/** A row such as `#12,120,F`. */
export const isHashLabelled = (row: Row): boolean => matches(/^#[\w.-]+$/, row[0]) && row.some(isNumeric);

/** `#N/A` is a value that went wrong, and `#` alone may head a column: neither starts a comment. */
export function isComment(row: Row): boolean {
  if (!matches(COMMENT_MARK, row[0]) || matches(SPREADSHEET_ERROR, row[0]) || isHashLabelled(row)) return false;
  return !(row[0] === "#" && row.length > 1 && row.slice(1).every((cell) => matches(/^\p{L}/u, cell)));
}

/** An empty row, the line under a header in Markdown or in a database's output, or Markdown's fence. */
export const isEmpty = (row: Row): boolean =>
  row.every((cell) => isBlank(cell) || matches(/^(?:[-=+:| ]{3,}|```\w*)$/, cell));

export function isUnitsRow(row: Row): boolean {
  const isNote = (cell: unknown) => typeof cell === "string" && (isUnit(cell) || /^(?:-|[([]\D*[)\]])$/.test(cell));
  return filled(row).every(isNote) && (row.length > 1 || row[0] !== "-");
}

/** A time that went wrong: `n/a`, `#DIV/0!` or `12O`. */
export function isSpoilt(cell: unknown): boolean {
  if (typeof cell !== "string" || cell === "" || isNumeric(cell)) return false;
  return isMissing(cell) || SPREADSHEET_ERROR.test(cell) || /^(?!\d{4}-\d\d)[-+<>(]?\d[^ ]*$/.test(cell);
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
  const above = data[row.indexOf(label)];
  if (typeof label !== "string" || isNumeric(label) || label === above || row.some(isStatusWord)) return false;
  const standsOut = isNumeric(above) || isBlank(above) || filled(row).length < filled(data).length;
  return TOTAL.test(wordsOf(label)) || (standsOut && STATISTIC.test(wordsOf(label)));
}

/** A remark on a line of its own, such as `Source: test lab` or `(12 rows)`. */
export function isFootnote(row: Row, standsApart: boolean): boolean {
  const first = firstOf(row);
  if (typeof first !== "string" || isNumeric(first) || isStatusWord(first)) return false;
  if (/^(?:data )?as of\b/i.test(first)) return true;
  if (!row.every((cell) => cell === first || isBlank(cell))) return /^\p{L}+:$/u.test(first);
  // Straight after the data, a few words may be a time that is `not known`.
  return (standsApart ? /^[\p{L}(*].*[ :]/u : /^(?:[(*].* |\p{L}.*:|\p{L}\S*(?: \S+){3})/u).test(first.slice(0, 200));
}
