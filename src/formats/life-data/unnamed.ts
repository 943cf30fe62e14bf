import { InputError } from "../../core/errors.js";
import { isBlank, isInfinite, isMissing, isNumeric, isSequence, roughValue } from "./cells.js";
import { option } from "./options.js";
import { statusLook } from "./status.js";
import { type Column, type Layout, named, type Table } from "./table.js";

const valuesOf = ({ cells }: Column) => cells.map(roughValue);

/** Counts are whole, and in a table of any length some row stands for one unit. */
const isCounts = (column: Column) => valuesOf(column).every(Number.isInteger) && valuesOf(column).includes(1);

/** The layout of a table with no header, where its cells leave one likely reading. `all` is a list in many columns. */
export function layoutByContent({ columns: all, assumptions }: Table): Layout | "all" {
  const columns = all.filter(({ cells }) => !cells.every(isBlank));
  if (columns.length === 1) return { time: columns[0] };
  const words = columns.filter((column) => statusLook(column) && !column.cells.some(isNumeric));
  const numbers = columns.filter((column) => !words.includes(column) && column.cells.some(isNumeric));
  if (numbers.length > 1 && isRowNumbers(numbers[0], numbers[1])) numbers.shift();
  const layout = words.length > 1 ? undefined : (asTimes(numbers, words[0]) ?? asIntervals(numbers, words[0]));
  if (layout) {
    const roles = Object.entries(layout).flatMap(([role, column]) => (column ? `${column.name} as ${role}` : []));
    assumptions.push(`There is no header: took ${roles.join(", ")}.`);
    return layout;
  }
  if (numbers.length === columns.length && isWideList(columns)) return "all";
  throw new InputError(
    `there is no header to tell ${named(columns)} apart; add one, or set ${option("timeColumn")} to a column's ` +
      `number or to "all", or set ${option("leftColumn")} and ${option("rightColumn")}`,
  );
}

/** 1, 2, 3 could be months with a count beside them, unless what follows is no count. */
function isRowNumbers(first: Column, next: Column): boolean {
  if (!isSequence(first.cells) || statusLook(next)) return false;
  return roughValue(first.cells[0]) === 0 || !valuesOf(next).every(Number.isInteger);
}

function asTimes(numbers: Column[], words: Column | undefined): Layout | undefined {
  const [first, second, third] = numbers;
  if (numbers.length === 1) return { time: first, status: words };
  if (words)
    return numbers.length === 2 && isCounts(second) && !statusLook(second) === !isCounts(first)
      ? { time: first, status: words, count: second }
      : undefined;
  if (numbers.length === 2 && statusLook(second)) return { time: first, status: second };
  if (numbers.length === 2 && statusLook(first) && first.cells.length > 2) return { time: second, status: first };
  if (numbers.length === 3 && statusLook(second) && isCounts(third))
    return { time: first, status: second, count: third };
  return undefined;
}

/** Inspections give themselves away: one starts at 0, or where another ends. */
function asIntervals(numbers: Column[], words: Column | undefined): Layout | undefined {
  const [left, right, count] = numbers;
  if (words || numbers.length < 2 || numbers.length > 3) return undefined;
  if (count && !valuesOf(count).every(Number.isInteger)) return undefined;
  const lefts = left.cells.map((cell) => (isMissing(cell) ? 0 : roughValue(cell)));
  const rights = right.cells.map((cell) => (isMissing(cell) || isInfinite(cell) ? Infinity : roughValue(cell)));
  const isChained = lefts.length > 2 && lefts.every((start, i) => i === 0 || start === rights[i - 1]);
  return lefts.every((start, i) => start <= rights[i]) && (lefts.includes(0) || isChained)
    ? { left, right, count }
    : undefined;
}

/** One row, or a block as books print it: in rising order, or with its last row short. */
function isWideList(columns: Column[]): boolean {
  const rowCount = columns[0].cells.length;
  if (rowCount === 1) return true;
  if (columns.length < 4 || columns.some(statusLook)) return false;
  const down = columns.flatMap(({ cells }) => cells);
  const across = columns[0].cells.flatMap((_, row) => columns.map(({ cells }) => cells[row]));
  const rises = (cells: unknown[]) =>
    cells
      .filter((cell) => !isBlank(cell))
      .map(roughValue)
      .every((value, i, values) => i === 0 || value >= values[i - 1]);
  const firstBlank = across.findIndex(isBlank);
  const endsShort = firstBlank > 0 && firstBlank < across.length - 1 && across.slice(firstBlank).every(isBlank);
  return rises(across) || endsShort || (rises(down) && !isSequence(columns[0].cells) && columns.length > 4);
}
