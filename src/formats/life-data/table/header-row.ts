import { quote } from "../../../core/checks.js";
import { isDate, isPeriod, isValue } from "../cells/dates.js";
import { isNumeric } from "../cells/numbers.js";
import { isStatusWord } from "../cells/statuses.js";
import { textOf } from "../cells/words.js";
import { countsShipments, isTime, meaningOf } from "../columns/headers.js";
import type { Row } from "../grid/grid.js";
import { refusal } from "../options.js";
import { filled, isComment, isDataLike, isSpoilt, isUnitsRow, namesOf } from "./rows.js";

const isName = (cell: unknown) => typeof cell === "string" && !isValue(cell);
const isEvent = (cell: unknown) => /^event$/i.test(textOf([cell]));
const isWider = (row: Row, other: Row) => filled(row).length > filled(other).length;
const namesTime = (row: Row) => namesOf(row).some((name) => isTime(meaningOf(name)));
const knownNames = (row: Row) => (filled(row).every(isName) ? namesOf(row).filter(meaningOf).length : 0);
const hasValue = (row: Row) =>
  !isComment(row) && (row.some(isNumeric) || row.some(isSpoilt) || isDataLike(row) || row.filter(isDate).length > 1);
const headsChart = (row: Row) => row.filter(isPeriod).length > 1 && namesOf(row).some(countsShipments);

/** The header is the widest row of known names above the data; failing that, the widest row of text. */
export function findHeader(rows: readonly Row[]): { headerAt?: number; start: number } {
  const after = (at: number) => {
    const next = rows.findIndex((row, i) => i > at && !isComment(row) && !isUnitsRow(row));
    return next < 0 ? rows.length : next;
  };
  let best: number | undefined;
  for (const [at, row] of rows.entries()) {
    const isWidest = () => rows.slice(0, at).every((above) => isWider(row, above));
    if (headsChart(row) && isWidest()) return { headerAt: at, start: after(at) };
    if (knownNames(row) === 0 || isRowWithoutTime(row, rows.slice(at + 1))) {
      // `Units, 20` may stand in a title block, but a row that is data through and through ends the search.
      if (!isComment(row) && !isUnitsRow(row) && isDataLike(row)) break;
    } else if (!isTitle(row, rows[after(at)] ?? []) && (best === undefined || isWider(row, rows[best]))) best = at;
  }
  best ??= findUnknownHeader(rows);
  return { headerAt: best, start: after(best ?? -1) };
}

function isTitle(row: Row, next: Row): boolean {
  if (isComment(row)) return filled(row).length < 2 || !hasValue(next);
  if (filled(next).length === 1) return filled(row).length === 1 && isTime(meaningOf(textOf(next))) && !hasValue(next);
  if (knownNames(next) === 0 || isWider(row, next)) return false;
  return (namesTime(next) && !namesTime(row)) || (knownNames(next) > knownNames(row) && !next.some(isStatusWord));
}

/** `Failed` heads a column of flags, but among other such words it is a value. */
function isRowWithoutTime(row: Row, below: readonly Row[]): boolean {
  if (filled(row).length < 2 || namesTime(row) || knownNames(row) > 2 || row.some(isEvent)) return false;
  const isLike = (cell: unknown, other: unknown) =>
    isStatusWord(cell) && isStatusWord(other) && String(cell).length > 1 === String(other).length > 1;
  const isFlag = (cell: unknown) => typeof cell === "boolean" || /^(?:true|false|yes|no)$/i.test(String(cell));
  if (row.every(isName) && below.some((other) => other.some(isDate))) return false;
  return row.some((cell, i) => below.some((other) => isLike(cell, other[i]) && isFlag(cell) === isFlag(other[i])));
}

function findUnknownHeader(rows: readonly Row[]): number | undefined {
  const isData = (row: Row, at: number) =>
    (hasValue(row) && !isUnitsRow(row)) || isRowWithoutTime(row, rows.slice(at + 1));
  const start = rows.findIndex(isData);
  if (start < 0) throw refusal`no times were found; the data starts with ${quote(textOf(rows[0]))}`;
  let best: number | undefined;
  for (const [at, row] of rows.slice(0, start).entries()) {
    if (isComment(row) || isUnitsRow(row)) continue;
    if (best === undefined || filled(rows[best]).length === 1 || isWider(row, rows[best])) best = at;
  }
  return best;
}
