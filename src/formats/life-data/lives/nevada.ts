// A Nevada chart has a row for each shipment, and a column of returns for each period of the calendar, or of age.
import { dateOfDay, dayOf, dayOfNumber, isPeriod, monthOfName, periodNumberOf } from "../cells/dates.js";
import { isMissing } from "../cells/words.js";
import type { Column } from "../columns/column.js";
import { countsShipments } from "../columns/headers.js";
import { type Request, refusal } from "../options.js";
import { named, type Roles, type Table } from "../table/table.js";
import { dateOrderOf } from "./ages.js";
import type { Collector, Extras } from "./collector.js";
import { NumberReader } from "./numbers.js";

type Chart = Roles & { layout: { start: Column; count: Column } };

const UNIT_OF_MONTHS: Record<number, string> = { 1: "months", 3: "quarters", 12: "years" };
/** So many rises, with never a fall, are unlikely to be chance. */
const SUSPECT_RISES = 12;

export function findNevadaChart({ columns }: Table, options: Request): Chart | undefined {
  const periods = columns.filter(({ header }) => isPeriod(header));
  if (periods.length < 2 || options.timeColumn || options.ofRepairs) return undefined;
  if (periods.every(({ name }) => /^\d{4}\D\d\d/.test(name))) periods.sort((a, b) => (a.name < b.name ? -1 : 1));
  const others = columns.filter((column) => !periods.includes(column));
  const isCount = ({ name }: Column) => (options.countColumn ? name === options.countColumn : countsShipments(name));
  const count = others.find((column) => column.hasNumbers && isCount(column));
  const starts = others.filter((column) => column !== count && isPeriod(column.cells[0]));
  const start = starts.find(({ holds }) => holds === "dates") ?? starts[0];
  // Periods that have not yet come are empty.
  const block = periods.slice(0, periods.findLastIndex(({ holds }) => holds !== "nothing") + 1);
  if (!count || !start || block.length === 0) return undefined;
  const unused =
    options.entryColumn ?? options.modeColumn ?? options.stressColumns?.[0] ?? options.asOf ?? options.failed;
  if (unused) throw refusal`a Nevada chart has no entry, modes, stresses or statuses, and ends with its last period`;
  return { layout: { start, count }, stresses: new Map(), block };
}

/** A return k periods after shipment failed between the ages k − 1 and k. The rest survive to the last period. */
export function readNevadaChart(table: Table, chart: Chart, options: Request, collector: Collector): Extras {
  const { start, count } = chart.layout;
  const numbers = new NumberReader(table, [count, ...chart.block], options.decimal);
  const ageAt = agesIn(table, chart, options);
  let [rises, hasFallen, hasEarly] = [0, false, false];
  for (const row of start.cells.keys()) {
    let [running, age, before] = [numbers.number(count, row), 0, 0];
    if (!(ageAt(row, 0) <= 1)) numbers.refuse(start, row, "must be at most one period before the first of returns");
    for (const [i, column] of chart.block.entries()) {
      age = Math.max(age, ageAt(row, i) || 0);
      if (isMissing(column.cells[row])) continue;
      const returns = numbers.number(column, row);
      if (returns !== 0 && ageAt(row, i) < 0) numbers.refuse(column, row, "must be empty before the shipment");
      if (returns > running) numbers.refuse(column, row, `must be at most the ${running} units that are left`);
      if (returns !== 0) collector.add(row, Math.max(age - 1, 0), Math.max(age, 1), returns);
      hasEarly ||= returns > 0 && age === 0;
      hasFallen ||= returns < before;
      if (before > 0 && returns > before) rises++;
      [running, before] = [running - returns, returns];
    }
    if (running !== 0) collector.add(row, age, Infinity, running);
  }
  const { assumptions, warnings, timeUnit } = table;
  assumptions.push(`This is a Nevada chart. Times are in ${timeUnit} from shipment, and each return lies within one.`);
  if (hasEarly)
    warnings.push("Returns in the period of shipment count with those of the next, as before the age of 1.");
  if (rises > SUSPECT_RISES && !hasFallen) warnings.push("The returns never fall. They must not be running totals.");
  return {};
}

/** The age of a row's units at the end of the i-th period, or NaN for a period of age that they have not reached. */
function agesIn(table: Table, { layout: { start }, block }: Chart, options: Request) {
  const labels = [...block.map(({ name }) => name), ...start.cells];
  const order = dateOrderOf(table, [labels], options.dateOrder);
  const days = labels.map((label) => dayOf(label, order) || dayOfNumber(label));
  const isMonthly = days[0] > 0 && !(days[1] - days[0] < 28);
  const monthOf = (date: Date) => 12 * date.getUTCFullYear() + date.getUTCMonth();
  const places = isMonthly ? days.map(dateOfDay).map(monthOf) : days[0] ? days : labels.map(periodNumberOf);
  const isMonthName = (label: unknown) => monthOfName(String(label).toLowerCase()) > 0;
  const [ends, starts] = [places.slice(0, block.length), places.slice(block.length)];
  // The names of months carry no year, which turns wherever they fall.
  for (const months of isMonthName(labels[0]) ? [starts, ends] : []) {
    for (const i of months.keys()) while (months[i] < (months[i - 1] ?? starts[0])) months[i] += 12;
  }
  const step = ends[1] - ends[0] || 1;
  const odd = block.find((_, i) => !(step > 0 && ends[i] === ends[0] + i * step));
  if (odd) throw refusal`the periods of a Nevada chart must follow at even steps, and ${named(odd)} does not`;
  const unit = isMonthly || isMonthName(labels[0]) ? UNIT_OF_MONTHS[step] : days[0] > 0 && step === 7 && "weeks";
  table.timeUnit = unit || "periods";
  // Numbered columns are periods of age if shipments have dates, or if the last shipment's row ends short.
  const isReached = (row: number, i: number) => block.slice(i).some(({ cells }) => !isMissing(cells[row]));
  const isShort = !isMissing(block[0].cells.at(-1)) && isMissing(block[block.length - 1].cells.at(-1));
  const areAges = !days[0] && !unit && (days[block.length] > 0 || isMonthName(start.cells[0]) || isShort);
  if (areAges) return (row: number, i: number) => (i === 0 || isReached(row, i) ? ends[i] / step : Number.NaN);
  return (row: number, i: number) => Math.ceil((ends[i] - starts[row]) / step);
}
