import { InputError } from "../../core/errors.js";
import { isBlank, isInfinite, isMissing } from "./cells.js";
import { Collector } from "./collector.js";
import { layoutByName } from "./layout.js";
import { NumberReader, type Span } from "./numbers.js";
import { type LifeDataOptions, option } from "./options.js";
import { CHOSEN_ROLES } from "./pool.js";
import { codesIn, type Status, statusReader } from "./status.js";
import { type Column, type Layout, named, type Table } from "./table.js";
import type { LifeData, Role } from "./types.js";
import { layoutByContent } from "./unnamed.js";
import { isUnit } from "./words.js";

const ROLES: readonly Role[] = ["time", "left", "right", "failures", "survivors", "status", "count"];

/** The lifetimes in a table. */
export function interpret(table: Table, options: LifeDataOptions): LifeData {
  const { columns, assumptions } = table;
  if (!columns[0]?.cells.length) throw new InputError("there are no lifetimes in the data");
  const layout = layoutOf(table, options);
  const collector = new Collector(table.placeOf);
  if (layout === "all") {
    addAllCells(table, new NumberReader(table, columns, options.decimal), collector);
    assumptions.push("Every cell is taken as a time.");
    return collector.finish({ columns: { time: "all columns" }, ignoredColumns: [], assumptions });
  }
  if (options.failed !== undefined && !layout.status) {
    throw new InputError(`${option("failed")} needs a column of statuses; set ${option("statusColumn")}`);
  }
  const used = ROLES.flatMap((role) => (layout[role] ? [[role, layout[role]] as const] : []));
  const numeric = used.flatMap(([role, column]) => (role === "status" ? [] : column));
  const rows = new RowReader(table, layout, new NumberReader(table, numeric, options.decimal), collector, options);
  rows.addAll();
  const ignored = columns.filter((column) => !used.some(([, each]) => each === column) && !column.cells.every(isBlank));
  for (const column of ignored) checkOneUnit(column);
  const data = collector.finish({
    columns: Object.fromEntries(used.map(([role, { name }]) => [role, name])),
    ignoredColumns: ignored.map(({ name }) => name),
    assumptions,
  });
  const { survivors, leftCensored, intervalCensored } = data.reading;
  if (layout.time && !layout.status && ignored.length > 0 && survivors + leftCensored + intervalCensored === 0) {
    data.reading.assumptions.push("No column was taken as the status, so every row counts as a failure.");
  }
  if (endsInSum(data.left)) data.reading.assumptions.push("The last time is the sum of the others: is it a total?");
  return data;
}

function endsInSum(times: readonly number[]): boolean {
  const sum = times.reduce((total, time) => total + time);
  return times.length > 3 && Math.abs(sum - 2 * times[times.length - 1]) < 1e-9 * sum;
}

function layoutOf(table: Table, options: LifeDataOptions): Layout | "all" {
  const chosen = CHOSEN_ROLES.filter((role) => options[`${role}Column`] !== undefined);
  const isGuided = chosen.length > 0 || options.failed !== undefined;
  if (options.timeColumn !== "all") {
    const hasHeader = table.columns.some(({ header }) => header !== undefined);
    return hasHeader || isGuided ? layoutByName(table, options) : layoutByContent(table);
  }
  if (chosen.length === 1 && options.failed === undefined) return "all";
  throw new InputError(`${option("timeColumn")} is "all", which leaves no column for another option`);
}

function checkOneUnit(column: Column): void {
  const codes = /unit|uom/i.test(column.name) ? codesIn(column) : [];
  if (codes.length > 1 && codes.every(isUnit)) {
    throw new InputError(`${named(column)} holds several units (${codes.join(", ")}); give all times in one`);
  }
}

function addAllCells({ columns }: Table, numbers: NumberReader, collector: Collector): void {
  for (let row = 0; row < columns[0].cells.length; row++) {
    for (const column of columns) if (!isBlank(column.cells[row])) collector.add(row, ...numbers.span(column, row), 1);
  }
}

/** Turns each row into entries, under one layout. */
class RowReader {
  private readonly statusAt: ((row: number) => Status) | undefined;

  constructor(
    private readonly table: Table,
    private readonly layout: Layout,
    private readonly numbers: NumberReader,
    private readonly collector: Collector,
    { failed }: LifeDataOptions,
  ) {
    this.statusAt = layout.status && statusReader(table, layout.status, failed);
  }

  addAll(): void {
    const { time, left, failures, survivors, count } = this.layout;
    const isTallied = (time ?? left) !== undefined && failures !== undefined && survivors !== undefined;
    if (isTallied) this.checkNotRunningTotal(failures, survivors);
    for (let row = 0; row < this.table.columns[0].cells.length; row++) {
      const units = count ? this.numbers.number(count, row) : 1;
      if (isTallied) this.addTallies(row, failures, survivors);
      else if (time ?? left) this.collector.add(row, ...this.withStatus(this.span(row), row), units);
      else this.addListed(row, units);
    }
  }

  private refuse(row: number, cause: string): never {
    throw new InputError(`${this.table.placeOf(row)}: ${cause}`);
  }

  private span(row: number): Span {
    const { time, left, right } = this.layout;
    if (!left || !right) return this.numbers.span(time as Column, row);
    const [hasLeft, hasRight] = [!isMissing(left.cells[row]), !isMissing(right.cells[row])];
    if (!hasLeft && !hasRight) this.refuse(row, `both ${named([left, right])} are empty`);
    const end = hasRight && !isInfinite(right.cells[row]) ? this.numbers.number(right, row) : Infinity;
    return [hasLeft ? this.numbers.number(left, row) : 0, end];
  }

  private withStatus(span: Span, row: number): Span {
    const status = this.statusAt?.(row);
    const [left, right] = span;
    if (status === undefined || (right === Infinity && status === "survived")) return span;
    const isOneTime = left === right || (left === 0 && this.layout.left !== undefined);
    if (status === "survived" && (isOneTime || this.layout.left?.meaning === "lastSeen")) return [right, Infinity];
    if (status === "failedBefore" && (isOneTime || left === 0) && right < Infinity) return [0, right];
    if ((status === "failed" || (status === "failedWithin" && left < right)) && right < Infinity) return span;
    const times = left === right ? "one time" : right === Infinity ? "a survivor's time" : "an interval";
    return this.refuse(row, `the status in ${named(this.layout.status as Column)} does not go with ${times}`);
  }

  private tally(column: Column, row: number): number {
    return isMissing(column.cells[row]) ? 0 : this.numbers.number(column, row);
  }

  private addTallies(row: number, failures: Column, survivors: Column): void {
    const [left, right] = this.span(row);
    const [failed, survived] = [this.tally(failures, row), this.tally(survivors, row)];
    if (failed !== 0 && right === Infinity) this.refuse(row, `${named(failures)} has failures with no time`);
    if (survived !== 0 && left < right && right < Infinity) {
      this.refuse(row, "survivors need one time, not an interval; give them a row of their own with no right end");
    }
    if (failed !== 0 || survived === 0) this.collector.add(row, left, right, failed);
    if (survived !== 0) this.collector.add(row, left, Infinity, survived);
  }

  private checkNotRunningTotal(failures: Column, survivors: Column): void {
    const falls = (row: number) => this.tally(survivors, row - 1) - this.tally(survivors, row);
    const { cells } = survivors;
    if (cells.length < 3 || !cells.every((_, row) => row === 0 || falls(row) === this.tally(failures, row))) return;
    if (this.tally(survivors, 0) <= 1) return;
    throw new InputError(
      `${named(survivors)} falls by each row's failures, so it seems to be the number still running; ` +
        "give the number withdrawn at each time instead",
    );
  }

  private addListed(row: number, units: number): void {
    const { failures, survivors } = this.layout;
    const filled = [failures, survivors].filter((list): list is Column => !!list && !isMissing(list.cells[row]));
    if (filled.length === 0) this.refuse(row, `there is no time in ${named([failures ?? [], survivors ?? []].flat())}`);
    if (filled.length > 1 && this.layout.count) this.refuse(row, "one count stands beside two times");
    for (const list of filled) {
      const time = list === survivors ? this.numbers.span(list, row)[0] : undefined;
      const span: Span = time === undefined ? this.numbers.span(list, row) : [time, Infinity];
      this.collector.add(row, ...span, units);
    }
  }
}
