import { quote } from "../../../core/checks.js";
import { DATE_ORDERS, type DateOrder, dateOfDay, dayOf, dayOfNumber, isDate } from "../cells/dates.js";
import { codeOf, statusOfWord } from "../cells/statuses.js";
import { isMissing, textOf } from "../cells/words.js";
import type { Column } from "../columns/column.js";
import type { Row } from "../grid/grid.js";
import { type Request, refusal } from "../options.js";
import { type Layout, named, type Table } from "../table/table.js";
import type { NumberReader, Span } from "./numbers.js";

const MOST_DAYS_KEPT = 50_000;
const ORDER_NAMES = { dmy: "day, month, year", mdy: "month, day, year", ymd: "year, month, day" };
const PLACEHOLDER = /^[0./-]+$|\b(?:2099|[29]999|1899|1900)\b|^99991231$/;
const AS_OF = /\b(?:as[ _-]?(?:of|at)|cut-?off|extracted|exported)(?: on| date)?\W*(\w.*?\d\d)\W*$/i;

/** Empty, or what stands for a date that has not come: `0000-00-00`, `9999-12-31` or `still running`. */
export function isNoDate(cell: unknown): boolean {
  const text = textOf([cell]);
  return isMissing(cell) || PLACEHOLDER.test(text) || (/^\D/.test(text) && statusOfWord(codeOf(cell)) === "survived");
}

/** The one order under which all these cells are dates. Dotted dates have the day first. */
export function dateOrderOf(table: Table, lists: Row[], given: DateOrder | undefined): DateOrder {
  let orders = given ? [given] : DATE_ORDERS;
  let example: string | undefined;
  const isOpen = (cell: unknown): cell is string => typeof cell === "string" && /^\d\d?[-/.] ?\d\d?[-/.]/.test(cell);
  for (const cell of lists.flatMap((cells) => [...new Set(cells.filter(isOpen))])) {
    const fitting = orders.filter((order) => dayOf(cell, order) > 0);
    // A cell that fits no order is refused later, with its line.
    if (fitting.length > 0) orders = fitting;
    if (fitting.length > 1 && dayOf(cell, "dmy") !== dayOf(cell, "mdy")) example ??= cell;
    if (orders.length === 1) break;
  }
  if (example && orders.includes("dmy") && orders.includes("mdy") && !example.includes(".")) {
    throw refusal`the date ${quote(example)} could have its day or its month first, and no other settles it; set
      {dateOrder} to dmy or mdy`;
  }
  if (!given && (example || orders.length < 3)) table.assumptions.push(`Dates are read as ${ORDER_NAMES[orders[0]]}.`);
  return orders[0];
}

/** Turns dates, or meter readings, into the ages of units that started on the date in one column. */
export class Ages {
  private readonly order: DateOrder;
  private readonly asOf: number;
  private readonly days = new Map<unknown, number>();

  constructor(
    private readonly table: Table,
    private readonly layout: Layout,
    private readonly start: Column,
    private readonly numbers: NumberReader,
    options: Request,
  ) {
    const texts = [...(table.remarks ?? []), ...(table.asides ?? []).map(textOf)];
    const isNeeded = options.ofRepairs || layout.time?.cells.some(isNoDate);
    const stated = isNeeded ? texts.map((text) => AS_OF.exec(text.slice(0, 200))?.[1]) : [];
    // A date that holds for all rows may be written in the first alone.
    const lone = layout.asOf?.codes.length === 2 ? layout.asOf.cells.find(isDate) : undefined;
    const asOf = [options.asOf, ...(layout.asOf?.meaning === "lastSeen" ? [] : [lone]), ...stated].find(isDate);
    const dates = Object.values(layout).filter((column) => column?.holds === "dates");
    this.order = dateOrderOf(table, [...dates.map(({ cells }) => cells), [asOf]], options.dateOrder);
    this.asOf = dayOf(asOf, this.order);
    if (start.holds === "dates") table.timeUnit = "days";
    const until = this.asOf ? `, as of ${textOf([dateOfDay(this.asOf)])}` : "";
    table.assumptions.push(`Times are ${table.timeUnit ? "in days" : "counted"} from ${named(start)}${until}.`);
  }

  /** The unit's age on the date in a column, if there is one. */
  at(column: Column | undefined, row: number): number | undefined {
    return this.since(column ? this.day(column, row) : Number.NaN, row);
  }

  /** The unit's age when its record ends. */
  recordEndAt(row: number): number | undefined {
    return this.at(this.layout.asOf, row) ?? this.since(this.asOf, row);
  }

  span(row: number): Span {
    const { time, left, right = time, survivors, status, asOf } = this.layout;
    const [end, removed, recordEnd] = [this.at(right, row), this.at(survivors, row), this.recordEndAt(row)];
    const seen = end ?? removed ?? this.at(left, row) ?? recordEnd;
    const place = () => this.table.placeOf(row);
    if (seen === undefined) {
      throw refusal`${place()}: ${named(right)} has no date, so the unit is still in service, but nothing says until
        when; set {asOf} to the date on which the records end`;
    }
    if (seen < 0) throw refusal`${place()}: the unit's record ends before its start in ${named(this.start)}`;
    if (recordEnd !== undefined && Math.floor(seen) > recordEnd + 1 && asOf?.meaning !== "lastSeen") {
      throw refusal`${place()}: the unit's record goes on after the as-of date; set {asOf} to when the records end`;
    }
    if (end !== undefined) return [left ? (this.at(left, row) ?? 0) : end, end];
    return [seen, removed !== undefined && status ? seen : Infinity];
  }

  /** Rounded, since a time of day is no exact fraction of one. */
  private since(day: number, row: number): number | undefined {
    if (Number.isNaN(day)) return undefined;
    const age = Math.round(1e8 * (day - this.day(this.start, row))) / 1e8;
    return Number.isNaN(age) ? this.numbers.refuse(this.start, row, "must give the unit's start") : age;
  }

  /** NaN for a cell with no date. */
  private day(column: Column, row: number): number {
    const cell = column.cells[row];
    if (this.start.hasNumbers) return isMissing(cell) ? Number.NaN : this.numbers.number(column, row);
    const refuse = () =>
      this.numbers.refuse(column, row, `must be a date, as ${ORDER_NAMES[this.order]} or in ISO form`);
    const day =
      this.days.get(cell) ?? (isNoDate(cell) ? Number.NaN : dayOf(cell, this.order) || dayOfNumber(cell) || refuse());
    if (this.days.size < MOST_DAYS_KEPT) this.days.set(cell, day);
    return day;
  }
}
