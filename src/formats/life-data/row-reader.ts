import { InputError } from "../../core/errors.js";
import { isInfinite, isMissing } from "./cells.js";
import type { Collector } from "./collector.js";
import type { Status } from "./legend.js";
import type { NumberReader, Span } from "./numbers.js";
import type { LifeDataOptions } from "./options.js";
import { statusReader } from "./status.js";
import { type Column, type Layout, named, type Table } from "./table.js";

/** Turns each row into entries, under one layout. */
export class RowReader {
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
