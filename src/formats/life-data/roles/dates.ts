import { DATE_ORDERS, type DateOrder, dayOf, dayOfNumber } from "../cells/dates.js";
import { roughValue } from "../cells/numbers.js";
import type { Column } from "../columns/column.js";
import type { Meaning } from "../columns/headers.js";
import { advice, refusal } from "../options.js";
import { named } from "../table/table.js";
import { type ColumnPool, theOne } from "./pool.js";

const ROWS_COMPARED = 500;
/** Hours run follow the time between the dates at least this closely, and hours of downtime do not. */
const LEAST_CORRELATION = 0.6;

/** Lives lie between dates unless a column is clearly named as the time, or has such a name and grows with them. */
export function findDates(pool: ColumnPool, clear: Column[], qualified: Column[]): boolean {
  const { layout, options } = pool;
  const dated = (...meanings: Meaning[]) => pool.free(...meanings).filter(({ holds }) => holds === "dates");
  const chosenEnd = layout.time ?? layout.right;
  const isAsked = Boolean(layout.start) || options.asOf !== undefined || chosenEnd?.holds === "dates";
  const hasTimes = chosenEnd || clear.length > 0 || pool.numeric("left", "right").length > 1;
  if (!isAsked && hasTimes) return false;
  const isFixed = ({ codes }: Column) => codes.filter(Boolean).length === 1;
  const unknown = dated("date").filter((column) => !isFixed(column));
  const starts = [
    layout.start ? [layout.start] : [],
    dated("installed"),
    dated("shipped"),
    dated("made"),
    dated("entry"),
  ];
  const meter = layout.start?.hasNumbers ? pool.numeric("end", "time", "someTime") : [];
  const ends = [chosenEnd ? [chosenEnd] : [], dated("failedOn"), dated("endedOn"), dated("lastSeen"), meter];
  const areNamed = [starts, ends].every((tiers) => tiers.flat().length > 0);
  if (!isAsked && [...qualified, ...pool.numeric("maybeTime")].length > 0 && !areNamed) return false;
  // A column with an unknown name needs the evidence of its cells: no life ends before it starts.
  const earlier = unknown.filter((one) => [...ends.flat(), ...unknown].some((other) => precedes(one, other)));
  const start = theOne("start", ...starts, earlier);
  const end =
    start &&
    theOne(
      "time",
      ...ends,
      unknown.filter((other) => precedes(start, other)),
    );
  if (isAsked && !end)
    throw refusal`a life between dates needs {startColumn} for its start and {timeColumn} for its end`;
  if (!start || !end || (!isAsked && qualified.some((column) => follows(column, start, end)))) return false;
  const settle = advice`{startColumn} and {timeColumn} settle it`;
  if (!areNamed) pool.warn`Lives are taken to run from ${named(start)} to the later ${named(end)}; ${settle}.`;
  layout.start = start;
  if (layout.right) return false;
  layout.time = end;
  // A failure that was found on a date came some time after the unit was last seen working.
  if (/found|detect|discover/i.test(end.name)) layout.left = theOne("left", dated("lastSeen"));
  if (end.meaning === "failedOn") [layout.survivors] = dated("endedOn");
  if (options.asOf === undefined)
    [layout.asOf] = [
      ...dated("asOf"),
      ...dated("lastSeen"),
      ...dated("date").filter((each) => isFixed(each) && precedes(end, each)),
    ];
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

function follows({ cells }: Column, start: Column, end: Column): boolean {
  return DATE_ORDERS.some((order) => {
    const all = spans(start, end, order).map((span, row) => [span, roughValue(cells[row])]);
    const pairs = all.filter((pair) => pair.every(Number.isFinite));
    const mean = (term: (pair: number[]) => number) => pairs.reduce((sum, pair) => sum + term(pair), 0) / pairs.length;
    const moment = (i: number, j: number) => mean((x) => x[i] * x[j]) - mean((x) => x[i]) * mean((x) => x[j]);
    return moment(0, 1) > LEAST_CORRELATION * Math.sqrt(moment(0, 0) * moment(1, 1)) && 4 * pairs.length > all.length;
  });
}
