import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { type DecimalMark, isMissing, parseNumber, splitTime } from "./cells.js";
import { option } from "./options.js";
import { type Column, named, type Table } from "./table.js";

/** What a cell says of a lifetime. */
export type Span = [left: number, right: number];

const DATE_OR_CLOCK = /^\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}|^\d+:\d\d/;

/** Reads the numbers of a table, which all share one decimal mark and one unit. */
export class NumberReader {
  private readonly mark: DecimalMark;
  private whyMark = `the option ${option("decimal")} says`;
  private unit: string | undefined;

  constructor(
    private readonly table: Table,
    columns: readonly Column[],
    decimal: DecimalMark | undefined,
  ) {
    this.mark = decimal ?? this.inferMark(columns);
  }

  /** A plain number, such as a count. */
  number(column: Column, row: number): number {
    const [left, right] = this.span(column, row);
    return left === right ? left : this.refuse(column, row, "must be a plain number");
  }

  span(column: Column, row: number): Span {
    const cell = column.cells[row];
    if (typeof cell === "number" && !Number.isNaN(cell)) return [cell, cell];
    const written = typeof cell === "string" ? splitTime(cell) : undefined;
    if (!written) return this.refuse(column, row, demandOf(cell));
    const [first, last = first] = written.numbers.map(
      (text) =>
        parseNumber(text, this.mark) ??
        this.refuse(column, row, `must have the decimal mark "${this.mark}", as ${this.whyMark}`),
    );
    if (!Number.isFinite(last)) this.refuse(column, row, "must be finite");
    if (written.unit) {
      const unit = written.unit.toLowerCase().replace(/(?<=..)s$/, "");
      this.unit ??= unit;
      if (unit !== this.unit) this.refuse(column, row, `must be in the unit of the times before it, ${this.unit}`);
    }
    return [written.bound === "below" ? 0 : first, written.bound === "above" ? Infinity : last];
  }

  private refuse(column: Column, row: number, demand: string): never {
    const cell = column.cells[row];
    const subject = `${this.table.placeOf(row)}: ${column.header || this.table.columns.length > 1 ? named(column) : "a time"}`;
    const found = cell instanceof Date ? "a date" : quote(cell);
    if (cell === "" || cell === undefined || (cell === null && column.header))
      throw new InputError(`${subject} is empty; fill it in or remove the row`);
    throw new InputError(`${subject} ${demand}, got ${found}`);
  }

  /** The first number that can be read in only one way settles the mark for all. */
  private inferMark(columns: readonly Column[]): DecimalMark {
    const { placeOf, delimiter, assumptions } = this.table;
    let doubtful: { text: string; row: number } | undefined;
    let hasShortWhole = false;
    for (const { cells, meaning } of columns) {
      for (const [row, cell] of cells.entries()) {
        for (const text of (typeof cell === "string" && splitTime(cell)?.numbers) || []) {
          const [withPoint, withComma] = [parseNumber(text, "."), parseNumber(text, ",")];
          if (withPoint === withComma) hasShortWhole ||= text.length <= 3 && meaning !== "count";
          else if (withPoint !== undefined && withComma !== undefined) {
            if (!doubtful?.text.includes(",") && (!doubtful || text.includes(","))) doubtful = { text, row };
          } else {
            this.whyMark = `${quote(text)} shows (${placeOf(row)})`;
            if (withPoint === undefined) assumptions.push(`The decimal mark is a comma, as ${this.whyMark}.`);
            return withPoint === undefined ? "," : ".";
          }
        }
      }
    }
    if (!doubtful) return ".";
    const { text, row } = doubtful;
    // Points are the rule, but not between semicolons, nor where `950` stands beside `1.020` and never `9.5`.
    if (text.includes(",") || delimiter === ";" || (hasShortWhole && delimiter !== ",")) {
      throw new InputError(
        `${placeOf(row)}: ${quote(text)} could be ${parseNumber(text, ".")} or ${parseNumber(text, ",")}; ` +
          `set ${option("decimal")} to "." for the first or "," for the second`,
      );
    }
    if (delimiter !== ",")
      assumptions.push(
        `The point in ${quote(text)} is taken as a decimal mark; ${option("decimal")} can say otherwise.`,
      );
    return ".";
  }
}

function demandOf(cell: unknown): string {
  const isDate = cell instanceof Date || (typeof cell === "string" && !isMissing(cell) && DATE_OR_CLOCK.test(cell));
  return isDate ? "must be a time in service as a plain number, not a date or a clock time" : "must be a number";
}
