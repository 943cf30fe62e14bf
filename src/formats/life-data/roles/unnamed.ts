import { isSequence, roughValue } from "../cells/numbers.js";
import { isBlank, isMissing, isOpenEnded } from "../cells/words.js";
import { type Column, looksLikeStatus } from "../columns/column.js";
import { refusal } from "../options.js";
import { filled } from "../table/rows.js";
import { type Layout, named } from "../table/table.js";
import type { ColumnPool } from "./pool.js";

const valuesOf = ({ cells }: Column) => cells.map(roughValue);
const areWhole = (column: Column) => valuesOf(column).every(Number.isInteger);

/** Counts are whole, and in a table of any length some row stands for one unit. */
const isCounts = (column: Column) => areWhole(column) && valuesOf(column).includes(1);

/** Gives roles in a table with no header, where its cells leave one likely reading. */
export function assignByContent(pool: ColumnPool): void {
  const columns = pool.free().filter(({ holds }) => holds !== "nothing");
  if (columns.length === 1) return void Object.assign(pool.layout, { time: columns[0] });
  const words = columns.filter((column) => looksLikeStatus(column) && !column.hasNumbers);
  const numbers = columns.filter(({ hasNumbers }) => hasNumbers);
  const [first, next] = numbers;
  // 1, 2, 3 could be months with a count beside them, unless what follows is no count.
  if (next && isSequence(first.cells) && !looksLikeStatus(next) && (first.codes[0] === "0" || !areWhole(next)))
    numbers.shift();
  const isPlain = words.length < 2 && columns.filter(({ holds }) => holds === "dates").length < 2;
  const layout = isPlain && (asTimes(numbers, words[0]) || (words.length === 0 && asIntervals(numbers)));
  if (layout) {
    const roles = Object.entries(layout).flatMap(([role, column]) => (column ? `${column.name} as ${role}` : []));
    pool.table.assumptions.push(`There is no header: took ${roles.join(", ")}.`);
    Object.assign(pool.layout, layout);
  } else if (numbers.length === columns.length && isWideList(columns)) pool.block = columns;
  else {
    throw refusal`there is no header to tell ${named(columns)} apart; add one, or set {timeColumn} to a column's number
      or to "all", or set {leftColumn} and {rightColumn}`;
  }
}

function asTimes([first, second, third, more]: Column[], words: Column | undefined): Layout | false {
  if (!second) return first !== undefined && { time: first, status: words };
  const hasCounts = !third && isCounts(second) && looksLikeStatus(second) === isCounts(first);
  if (words) return hasCounts && { time: first, status: words, count: second };
  if (looksLikeStatus(second))
    return !more && (!third || isCounts(third)) && { time: first, status: second, count: third };
  return !third && looksLikeStatus(first) && first.cells.length > 2 && { time: second, status: first };
}

/** Inspections give themselves away: one starts at 0, or where another ends. */
function asIntervals([left, right, count, more]: Column[]): Layout | false {
  if (!right || more || (count && !areWhole(count))) return false;
  const lefts = left.cells.map((cell) => (isMissing(cell) ? 0 : roughValue(cell)));
  const rights = right.cells.map((cell) => (isOpenEnded(cell) ? Infinity : roughValue(cell)));
  const isChained = lefts.length > 2 && lefts.every((start, i) => i === 0 || start === rights[i - 1]);
  return lefts.every((start, i) => start <= rights[i]) && (lefts.includes(0) || isChained) && { left, right, count };
}

/** One row, or a block as books print it: in rising order, or with its last row short. */
function isWideList(columns: Column[]): boolean {
  if (columns[0].cells.length === 1) return true;
  if (columns.length < 4 || columns.some(looksLikeStatus)) return false;
  const down = columns.flatMap(({ cells }) => cells);
  const across = columns[0].cells.flatMap((_, row) => columns.map(({ cells }) => cells[row]));
  const rises = (cells: unknown[]) =>
    filled(cells).every((cell, i, all) => i === 0 || roughValue(cell) >= roughValue(all[i - 1]));
  const firstBlank = across.findIndex(isBlank);
  const endsShort = firstBlank > 0 && firstBlank < across.length - 1 && across.slice(firstBlank).every(isBlank);
  return rises(across) || endsShort || (rises(down) && !isSequence(columns[0].cells) && columns.length > 4);
}
