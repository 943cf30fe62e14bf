import type { Status } from "../cells/statuses.js";
import { isBlank, isMissing, isOpenEnded, textOf } from "../cells/words.js";
import type { Column } from "../columns/column.js";
import { type Request, refusal } from "../options.js";
import { type Layout, listOf, named, type Roles, type Table } from "../table/table.js";
import { Ages } from "./ages.js";
import type { Collector, Extras } from "./collector.js";
import { NumberReader, type Span } from "./numbers.js";
import { statusReader } from "./status.js";

/** `Seal` and `seal` are one mode, under the spelling that comes first. */
function modeReader({ cells }: Column): (row: number) => string {
  const spellings = new Map<string, string>();
  return (row) => {
    const mode = isMissing(cells[row]) ? "" : textOf([cells[row]]);
    if (!spellings.has(mode.toLowerCase())) spellings.set(mode.toLowerCase(), mode);
    return spellings.get(mode.toLowerCase()) ?? mode;
  };
}

/** Turns each row into lifetimes, under one set of roles. */
export class RowReader {
  private readonly layout: Layout;
  private readonly numbers: NumberReader;
  private readonly ages: Ages | undefined;
  private readonly statusAt: ((row: number) => Status) | undefined;
  private readonly failedOnFirstDay: number[] = [];

  constructor(
    private readonly table: Table,
    private readonly roles: Roles,
    private readonly options: Request,
  ) {
    const { status, mode, unit, ...numeric } = roles.layout;
    const columns = [...Object.values(numeric), ...roles.stresses.values(), ...roles.block].filter(Boolean);
    this.layout = roles.layout;
    this.numbers = new NumberReader(table, columns, options.decimal);
    this.ages = numeric.start && new Ages(table, roles.layout, numeric.start, this.numbers, options);
    this.statusAt = status && statusReader(table, status, options, status === mode);
  }

  addTo(collector: Collector): Extras {
    const { table, numbers, roles } = this;
    const { time, left, failures, survivors, count, mode } = this.layout;
    const isTallied = (time ?? left) && failures && survivors;
    if (isTallied) this.checkNotRunningTotal(failures, survivors);
    if (roles.block.length > 0) table.assumptions.push("Every cell is taken as a time.");
    for (let row = 0; row < table.columns[0].cells.length; row++) {
      const add = ([from, to]: Span, units?: number) => {
        // The end of a unit's record is no number of repairs, whatever stands beside it.
        const isCounted = count && !(this.options.ofRepairs && to === Infinity);
        collector.add(row, from, to, units ?? (isCounted ? numbers.number(count, row) : 1), this.entryAt(row));
      };
      if (isTallied) this.addTallies(row, failures, survivors, add);
      else if (time ?? left) add(this.withStatus(this.span(row), row));
      else for (const span of this.listed(row)) add(span);
    }
    const early = listOf(this.failedOnFirstDay, table.placeOf);
    if (early) table.assumptions.push(`Taken to have failed within their first day: ${early}.`);
    return {
      modeAt: mode && modeReader(mode),
      stresses: [...roles.stresses].map(([name, column]) => [name, (row) => numbers.number(column, row)]),
      recordEndAt: (row) => this.ages?.at(survivors, row) ?? this.ages?.recordEndAt(row),
    };
  }

  private refuse(row: number, cause: string): never {
    throw refusal`${this.table.placeOf(row)}: ${cause}`;
  }

  private numberOrZero(column: Column | undefined, row: number): number {
    return !column || isMissing(column.cells[row]) ? 0 : this.numbers.number(column, row);
  }

  /** A unit that was installed after the watch began was watched from new. */
  private entryAt(row: number): number {
    const { entry } = this.layout;
    if (entry?.holds === "dates" && this.ages) return Math.max(this.ages.at(entry, row) ?? 0, 0);
    return entry && /^-inf/i.test(textOf([entry.cells[row]])) ? 0 : this.numberOrZero(entry, row);
  }

  private span(row: number): Span {
    const { time, left, right } = this.layout;
    if (this.ages) return this.ages.span(row);
    if (!left || !right) return this.numbers.span(time as Column, row);
    if (isMissing(left.cells[row]) && isMissing(right.cells[row]))
      this.refuse(row, `both ${named(left, right)} are empty`);
    return [this.numberOrZero(left, row), isOpenEnded(right.cells[row]) ? Infinity : this.numbers.number(right, row)];
  }

  private withStatus([left, right]: Span, row: number): Span {
    const { layout } = this;
    const isUnmarked = this.ages && right === Infinity && isMissing(layout.status?.cells[row]);
    const status = isUnmarked ? undefined : this.statusAt?.(row);
    const isOneTime = left === right || (left === 0 && layout.left !== undefined);
    if (status === "survived" && right === Infinity) return [left, right];
    if (status === "survived" && (isOneTime || layout.left?.meaning === "lastSeen")) return [right, Infinity];
    if (right === 0 && layout.start?.holds === "dates") {
      this.failedOnFirstDay.push(row);
      return [0, 1];
    }
    if (status === "failedBefore" && (isOneTime || left === 0) && right < Infinity) return [0, right];
    if (!status || ((status === "failed" || (status === "failedWithin" && left < right)) && right < Infinity))
      return [left, right];
    const open = this.ages ? `an empty ${named(layout.time ?? layout.right)}` : "a survivor's time";
    const times = left === right ? "one time" : right === Infinity ? open : "an interval";
    return this.refuse(row, `the status in ${named(layout.status)} does not go with ${times}`);
  }

  private addTallies(row: number, failures: Column, survivors: Column, add: (span: Span, units: number) => void): void {
    const [left, right] = this.span(row);
    const [failed, survived] = [this.numberOrZero(failures, row), this.numberOrZero(survivors, row)];
    if (failed !== 0 && right === Infinity) this.refuse(row, `${named(failures)} has failures with no time`);
    if (survived !== 0 && left < right && right < Infinity) {
      this.refuse(row, "survivors need one time, not an interval; give them a row of their own with no right end");
    }
    if (failed !== 0 || survived === 0) add([left, right], failed);
    if (survived !== 0) add([left, Infinity], survived);
  }

  private checkNotRunningTotal(failures: Column, survivors: Column): void {
    const left = survivors.cells.map((_, row) => this.numberOrZero(survivors, row));
    const falls = left.every((units, row) => row === 0 || left[row - 1] - units === this.numberOrZero(failures, row));
    if (left.length < 3 || left[0] <= 1 || !falls) return;
    throw refusal`${named(survivors)} falls by each row's failures, so it seems to be the number still running; give the
      number withdrawn at each time instead`;
  }

  /** The times in a row of a block, or of separate lists of failures and survivors. */
  private listed(row: number): Span[] {
    const { failures, survivors, count } = this.layout;
    const lists = [failures, survivors].filter((list): list is Column => !!list && !isMissing(list.cells[row]));
    if (lists.length === 0 && (failures ?? survivors))
      this.refuse(row, `there is no time in ${named(failures, survivors)}`);
    if (lists.length > 1 && count) this.refuse(row, "one count stands beside two times");
    return [...lists, ...this.roles.block.filter(({ cells }) => !isBlank(cells[row]))].map((list) => {
      const [left, right] = this.numbers.span(list, row);
      return [left, list === survivors ? Infinity : right];
    });
  }
}
