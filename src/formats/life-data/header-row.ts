import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { isNumeric } from "./cells.js";
import { isTime, meaningOf } from "./headers.js";
import { filled, isComment, isDataLike, isSpoilt, isUnitsRow, type Row, textOf } from "./rows.js";
import { isStatusWord } from "./status.js";

/** Where the header is, if there is one, and where the data starts. */
export interface TableStart {
  headerAt?: number;
  start: number;
}

export function namesOf(row: Row): string[] {
  return row.map((cell, i) => textOf([cell], i === 0));
}

const isName = (cell: unknown) => typeof cell === "string" && !isNumeric(cell);
const hasValue = (row: Row) => !isComment(row) && (row.some(isNumeric) || row.some(isSpoilt) || isDataLike(row));
const namesTime = (row: Row) => namesOf(row).some((name) => isTime(meaningOf(name)));
const knownNames = (row: Row) => (filled(row).every(isName) ? namesOf(row).filter(meaningOf).length : 0);

/** The header is the widest row of known names above the data; failing that, the widest row of text. */
export function findHeader(rows: readonly Row[]): TableStart {
  const after = (at: number) => {
    const next = rows.findIndex((row, i) => i > at && !isComment(row) && !isUnitsRow(row));
    return next < 0 ? rows.length : next;
  };
  let best: number | undefined;
  for (const [at, row] of rows.entries()) {
    if (knownNames(row) === 0 || isRowWithoutTime(row, rows.slice(at + 1))) {
      // `Units, 20` may stand in a title block, but a row that is data through and through ends the search.
      if (!isComment(row) && !isUnitsRow(row) && isDataLike(row)) break;
    } else if (!isTitle(row, rows[after(at)] ?? []) && (best === undefined || isWider(row, rows[best]))) best = at;
  }
  best ??= findUnknownHeader(rows);
  if (best !== undefined) return { headerAt: best, start: after(best) };
  return { start: after(-1) };
}

const isWider = (row: Row, other: Row) => filled(row).length > filled(other).length;

function isTitle(row: Row, next: Row): boolean {
  if (isComment(row)) return filled(row).length < 2 || !hasValue(next);
  if (filled(next).length === 1) return filled(row).length === 1 && isTime(meaningOf(textOf(next))) && !hasValue(next);
  if (knownNames(next) === 0 || isWider(row, next)) return false;
  return (namesTime(next) && !namesTime(row)) || (knownNames(next) > knownNames(row) && !next.some(isStatusWord));
}

/** `Failed` heads a column of flags, but among other such words it is a value. */
function isRowWithoutTime(row: Row, below: readonly Row[]): boolean {
  if (filled(row).length < 2 || namesTime(row)) return false;
  const isLike = (cell: unknown, other: unknown) =>
    isStatusWord(cell) && isStatusWord(other) && String(cell).length > 1 === String(other).length > 1;
  const isFlag = (cell: unknown) => typeof cell === "boolean" || /^(?:true|false|yes|no)$/i.test(String(cell));
  return row.some((cell, i) => below.some((other) => isLike(cell, other[i]) && isFlag(cell) === isFlag(other[i])));
}

function findUnknownHeader(rows: readonly Row[]): number | undefined {
  const start = rows.findIndex(
    (row, at) => (hasValue(row) && !isUnitsRow(row)) || isRowWithoutTime(row, rows.slice(at + 1)),
  );
  if (start < 0) throw new InputError(`no times were found; the data starts with ${quote(textOf(rows[0]))}`);
  let best: number | undefined;
  for (const [at, row] of rows.slice(0, start).entries()) {
    if (isComment(row) || isUnitsRow(row)) continue;
    if (best === undefined || filled(rows[best]).length === 1 || isWider(row, rows[best])) best = at;
  }
  return best;
}
