// A Nevada chart has a row for each shipment, and a column of returns for each period of the calendar, or of age.
import { dateOfDay, dayOf, dayOfNumber, isDate, isPeriod, monthOfName, periodNumberOf } from "../cells/dates.js";
import { isMissing, textOf, wordsOf } from "../cells/words.js";
import type { Column } from "../columns/column.js";
import { countsShipments } from "../columns/headers.js";
import { type Request, refusal } from "../options.js";
import { named, type Roles, type Table } from "../table/table.js";
import { dateOrderOf } from "./ages.js";
import type { Collector, Extras } from "./collector.js";
import { NumberReader } from "./numbers.js";

type Chart = Roles & { layout: { start: Column; count: Column } };

const UNITS: Record<string, string> = {
  "1 month": "months",
  "3 month": "quarters",
  "12 month": "years",
  "7 day": "weeks",
};

export function findNevadaChart({ columns }: Table, options: Request): Chart | undefined {
  const periods = columns.filter(({ header }) => isPeriod(header));
  if (periods.length < 2 || options.timeColumn || options.ofRepairs) return undefined;
  if (periods.every(({ name }) => /^\d{4}\D\d\d/.test(name))) periods.sort((a, b) => (a.name < b.name ? -1 : 1));
  const others = columns.filter((column) => !periods.includes(column) && column.holds !== "nothing");
  const count = others.find(
    ({ name, hasNumbers }) => hasNumbers && (name === options.countColumn || countsShipments(name)),
  );
  const starts = others.filter((column) => column !== count && isPeriod(column.cells[0]));
  const start = starts.find(({ holds }) => holds === "dates") ?? starts[0];
  // Periods that have not yet come are empty.
  const block = periods.slice(0, periods.findLastIndex(({ holds }) => holds !== "nothing") + 1);
  if (!count || !start || block.length === 0) return undefined;
  if (options.entryColumn ?? options.modeColumn ?? options.stressColumns?.[0] ?? options.asOf ?? options.failed) {
    throw refusal`the table is a Nevada chart, which has no entry, modes, stresses or statuses, and ends with its last period`;
  }
  return { layout: { start, count }, stresses: new Map(), block };
}

/** A return k periods after shipment failed between the ages k − 1 and k. The rest survive to the last period. */
export function readNevadaChart(table: Table, chart: Chart, options: Request, collector: Collector): Extras {
  const { layout, block } = chart;
  const numbers = new NumberReader(table, [layout.count, ...block], options.decimal);
  const { ageAt, unit } = agesIn(table, chart, options);
  table.timeUnit = unit;
  for (const row of layout.start.cells.keys()) {
    let [running, age] = [numbers.number(layout.count, row), 0];
    if (!(ageAt(row, 0) <= 1))
      numbers.refuse(layout.start, row, "must be a period no earlier than one before the first of returns");
    for (const [i, column] of block.entries()) {
      const returns = isMissing(column.cells[row]) ? 0 : numbers.number(column, row);
      if (returns !== 0 && ageAt(row, i) < 0) numbers.refuse(column, row, "must be empty before the shipment");
      if (returns > running) numbers.refuse(column, row, `must be at most the ${running} units that are left`);
      age = Math.max(age, ageAt(row, i) || 0);
      // A return in the period of shipment failed before the age of 1 too.
      if (returns !== 0) collector.add(row, Math.max(age - 1, 0), Math.max(age, 1), returns);
      running -= returns;
    }
    if (running !== 0) collector.add(row, age, Infinity, running);
  }
  table.assumptions.push(
    `This is a Nevada chart. Times are in ${unit} from shipment, and each return lies within one.`,
  );
  const steps = block
    .slice(1)
    .flatMap(({ cells }, i) => cells.map((cell, row) => Number(cell || Number.NaN) - Number(block[i].cells[row])));
  if (steps.filter((step) => step > 0).length > 12 && !steps.some((step) => step < 0)) {
    table.warnings.push("The returns never fall from one period to the next. They must not be running totals.");
  }
  return {};
}

/** The age of a row's units at the end of each period. NaN where they have not reached a period of age. */
function agesIn(table: Table, { layout: { start }, block }: Chart, options: Request) {
  const labels = [...block.map(({ name }) => name), ...start.cells];
  const order = dateOrderOf(table, [labels], options.dateOrder);
  const days = labels.map((label) => dayOf(label, order) || dayOfNumber(label));
  const kind = !days[0] ? "number" : days[1] - days[0] < 28 ? "day" : "month";
  const monthOf = (date: Date) => 12 * date.getUTCFullYear() + date.getUTCMonth();
  const at = kind === "number" ? labels.map(periodNumberOf) : kind === "day" ? days : days.map(dateOfDay).map(monthOf);
  const [ends, starts] = [at.slice(0, block.length), at.slice(block.length)];
  const areNames = monthOfName(wordsOf(block[0].name)) > 0;
  // The names of months carry no year, which turns wherever they fall.
  for (const list of areNames ? [starts, ends] : [])
    for (const i of list.keys()) while (list[i] < (list[i - 1] ?? starts[0])) list[i] += 12;
  const step = ends[1] - ends[0] || 1;
  const odd = block.find((_, i) => !(step > 0 && ends[i] === ends[0] + i * step));
  if (odd) throw refusal`the periods of a Nevada chart must follow at even steps, and ${named(odd)} does not`;
  const isCutShort = isMissing(block[block.length - 1].cells.at(-1)) && !isMissing(block[0].cells.at(-1));
  const isByAge =
    kind === "number" &&
    !areNames &&
    (isCutShort || isDate(start.cells[0]) || monthOfName(wordsOf(textOf([start.cells[0]]))) > 0);
  const isReached = (row: number, i: number) => block.slice(i).some(({ cells }) => !isMissing(cells[row]));
  const byAge = (row: number, i: number) => (i === 0 || isReached(row, i) ? ends[i] / step : Number.NaN);
  const byCalendar = (row: number, i: number) => Math.ceil((ends[i] - starts[row]) / step);
  return { ageAt: isByAge ? byAge : byCalendar, unit: areNames ? "months" : (UNITS[`${step} ${kind}`] ?? "periods") };
}
