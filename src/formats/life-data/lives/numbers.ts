import { quote } from "../../../core/checks.js";
import { isDate } from "../cells/dates.js";
import { type DecimalMark, parseNumber, splitTime } from "../cells/numbers.js";
import type { Column } from "../columns/column.js";
import { advice, refusal } from "../options.js";
import { named, type Table } from "../table/table.js";

/** What a cell says of a lifetime. */
export type Span = [left: number, right: number];

/** Reads the numbers of a table, which all share one decimal mark and one unit. */
export class NumberReader {
  private readonly mark: DecimalMark;
  private whyMark = advice`the option {decimal} says`;
  private unit: string | undefined;

  constructor(
    private readonly table: Table,
    columns: readonly Column[],
    decimal: DecimalMark | undefined,
  ) {
    this.mark = decimal ?? this.inferMark(columns.filter(({ hasNumbers }) => hasNumbers));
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
    if (!written) {
      const isMoment = isDate(cell) || (typeof cell === "string" && /^\d+:\d\d/.test(cell));
      return this.refuse(column, row, `must be a number${isMoment ? ", not a date or a clock time" : ""}`);
    }
    const wrongMark = () => this.refuse(column, row, `must have the decimal mark "${this.mark}", as ${this.whyMark}`);
    const [first, last = first] = written.numbers.map((text) => parseNumber(text, this.mark) ?? wrongMark());
    if (!Number.isFinite(last)) this.refuse(column, row, "must be finite");
    const unit = written.unit?.toLowerCase().replace(/(?<=..)s$/, "");
    this.unit ??= unit;
    if (unit && unit !== this.unit)
      this.refuse(column, row, `must be in the unit of the times before it, ${this.unit}`);
    return [written.bound === "below" ? 0 : first, written.bound === "above" ? Infinity : last];
  }

  refuse(column: Column, row: number, demand: string): never {
    const { placeOf, columns } = this.table;
    const cell = column.cells[row];
    const subject = `${placeOf(row)}: ${column.header || columns.length > 1 ? named(column) : "a time"}`;
    const isEmpty = cell === "" || cell === undefined || (cell === null && column.header);
    if (isEmpty) throw refusal`${subject} is empty; fill it in or remove the row`;
    throw refusal`${subject} ${demand}, got ${quote(cell instanceof Date ? cell.toJSON() : cell)}`;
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
          if (withPoint === withComma) hasShortWhole ||= text.length <= 3 && !/count|stress/.test(meaning ?? "");
          else if (withPoint === undefined || withComma === undefined) {
            this.whyMark = `${quote(text)} shows (${placeOf(row)})`;
            if (withPoint === undefined) assumptions.push(`The decimal mark is a comma, as ${this.whyMark}.`);
            return withPoint === undefined ? "," : ".";
          } else if (!doubtful || (text.includes(",") && !doubtful.text.includes(","))) doubtful = { text, row };
        }
      }
    }
    if (!doubtful) return ".";
    const { text, row } = doubtful;
    // Points are the rule, but not between semicolons, nor where `950` stands beside `1.020` and never `9.5`.
    if (text.includes(",") || delimiter === ";" || (hasShortWhole && delimiter !== ",")) {
      throw refusal`${placeOf(row)}: ${quote(text)} could be ${parseNumber(text, ".")} or ${parseNumber(text, ",")};
        set {decimal} to "." for the first or "," for the second`;
    }
    const note = advice`The point in ${quote(text)} is taken as a decimal mark; {decimal} can say otherwise.`;
    if (delimiter !== ",") assumptions.push(note);
    return ".";
  }
}
