import { DATE_ORDERS, type DateOrder, dayOf, dayOfNumber } from "../cells/dates.js";
import { roughValue } from "../cells/numbers.js";
import { wordsOf } from "../cells/words.js";
import type { Column } from "../columns/column.js";
import type { Meaning } from "../columns/headers.js";
import { advice, refusal } from "../options.js";
import { named } from "../table/table.js";
import { type ColumnPool, theOne } from "./pool.js";

const ROWS_COMPARED = 500;
/** Hours run follow the time between the dates at least this closely, and hours of downtime do not. */
const LEAST_CORRELATION = 0.6;
/** Beside the dates of failures, these could be the lengths of the outages. */
const BARE_TIME = /^(?:(?:failure )?duration|time|hours|hrs|minutes)(?: (?:h|hrs|hours|min|minutes))?$/;

/** Lives lie between dates, unless a column is plainly named as the life, or is named as a time and grows with them. */
export function findDates(pool: ColumnPool, clear: Column[], qualified: Column[]): boolean {
  const { layout, options } = pool;
  const dated = (...meanings: Meaning[]) => pool.free(...meanings).filter(({ holds }) => holds === "dates");
  const chosenEnd = layout.time ?? layout.right;
  const isAsked = Boolean(layout.start) || options.asOf !== undefined || chosenEnd?.holds === "dates";
  const isPlain = clear.some(({ name }) => !BARE_TIME.test(wordsOf(name)));
  if (!isAsked && (chosenEnd || isPlain || pool.numeric("left", "right").length > 1)) return false;
  const starts = [[layout.start ?? []].flat(), dated("installed"), dated("shipped"), dated("made"), dated("entry")];
  const meter = layout.start?.hasNumbers ? pool.numeric("end", "time", "someTime") : [];
  const ends = [[chosenEnd ?? []].flat(), dated("failedOn"), dated("endedOn"), dated("lastSeen"), meter];
  const areNamed = starts.flat().length > 0 && ends.flat().length > 0;
  const rivals = isAsked ? [] : [...clear, ...qualified];
  if (!areNamed && !isAsked && rivals.length + pool.numeric("maybeTime").length > 0) return false;
  // A column with an unknown name needs the evidence of its cells: no life ends before it starts.
  const isFixed = ({ codes }: Column) => codes.filter(Boolean).length === 1;
  const unknown = dated("date").filter((column) => !isFixed(column));
  const earlier = unknown.filter((one) => [...ends.flat(), ...unknown].some((other) => precedes(one, other)));
  const start = theOne("start", ...starts, earlier);
  const later = unknown.filter((other) => start && precedes(start, other));
  const end = start && theOne("time", ...ends, later);
  if (isAsked && !end) throw refusal`a life between dates needs {startColumn} and, for its end, {timeColumn}`;
  if (!start || !end || rivals.some((column) => mayBeLife(column, start, end))) return false;
  const settle = advice`{startColumn} and {timeColumn} settle it`;
  if (!areNamed) pool.warn`Lives are taken to run from ${named(start)} to the later ${named(end)}; ${settle}.`;
  layout.start = start;
  if (layout.right) return false;
  layout.time = end;
  // A failure that was found on a date came some time after the unit was last seen working.
  if (/found|detect|discover/i.test(end.name)) layout.left = theOne("left", dated("lastSeen"));
  if (end.meaning === "failedOn") [layout.survivors] = dated("endedOn");
  const last = dated("date").filter((column) => isFixed(column) && precedes(end, column));
  if (options.asOf === undefined) [layout.asOf] = [...dated("asOf"), ...dated("lastSeen"), ...last];
  return true;
}

/** The days from one column's date to the other's, in the first rows. NaN where either has none. */
function spans(start: Column, end: Column, order: DateOrder): number[] {
  const day = (cell: unknown) => dayOf(cell, order) || dayOfNumber(cell);
  return start.cells.slice(0, ROWS_COMPARED).map((cell, row) => day(end.cells[row]) - day(cell));
}

function precedes(start: Column, end: Column): boolean {
  const areForward = (days: number[]) => days.some((span) => span > 0) && !days.some((span) => span < 0);
  const readings = DATE_ORDERS.map((order) => spans(start, end, order).filter(Number.isFinite));
  return readings.some((days) => readings.every(({ length }) => length <= days.length) && areForward(days));
}

/** A life grows with the days between the dates. Under a bare `Hours`, it is enough to be too long for an outage. */
function mayBeLife({ cells, meaning }: Column, start: Column, end: Column): boolean {
  const readings = DATE_ORDERS.map((order) => spans(start, end, order).map((span, i) => [span, roughValue(cells[i])]));
  const [pairs] = readings.map((all) => all.filter(([a, b]) => a + b > -Infinity)).sort((a, b) => b.length - a.length);
  const mean = (term: (pair: number[]) => number) => pairs.reduce((sum, pair) => sum + term(pair), 0) / pairs.length;
  const moment = (i: number, j: number) => mean((x) => x[i] * x[j]) - mean((x) => x[i]) * mean((x) => x[j]);
  if (meaning !== "someTime" && !(4 * mean((x) => x[1]) < mean((x) => x[0]))) return true;
  return moment(0, 1) > LEAST_CORRELATION * Math.sqrt(moment(0, 0) * moment(1, 1));
}
