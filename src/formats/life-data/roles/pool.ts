import { quote } from "../../../core/checks.js";
import { wordsOf } from "../cells/words.js";
import type { Column } from "../columns/column.js";
import type { Meaning } from "../columns/headers.js";
import { advice, option, type Request, refusal } from "../options.js";
import { type Layout, named, type Roles, type Table } from "../table/table.js";

/** A table's columns while they are being given roles. */
export class ColumnPool implements Roles {
  readonly layout: Layout = {};
  readonly stresses = new Map<string, Column>();
  block: readonly Column[] = [];

  constructor(
    readonly table: Table,
    readonly options: Request,
  ) {}

  /** The columns that have no role yet, and one of these meanings if any are given. */
  free(...meanings: (Meaning | undefined)[]): Column[] {
    const taken = [...Object.values(this.layout), ...this.stresses.values()];
    const isWanted = (column: Column) => meanings.length === 0 || meanings.includes(column.meaning);
    return this.table.columns.filter((column) => isWanted(column) && !taken.includes(column));
  }

  numeric(...meanings: (Meaning | undefined)[]): Column[] {
    return this.free(...meanings).filter(({ hasNumbers }) => hasNumbers);
  }

  warn(...message: Parameters<typeof advice>): void {
    this.table.warnings.push(advice(...message));
  }

  /** The column that an option names. One column may hold both the statuses and the modes. */
  chosen(name: string, choice: string | number): Column {
    const { columns } = this.table;
    const exact = columns.filter(({ header }) => header === choice);
    const isAlike = ({ header = "" }: Column) => typeof choice === "string" && wordsOf(header) === wordsOf(choice);
    const matches = exact.length > 0 ? exact : columns.filter(isAlike);
    const column = matches[0] ?? columns[Number(choice) - 1];
    const subject = `${option(name)} names ${quote(choice)}`;
    if (!column) throw refusal`${subject}, but the columns are ${named(columns)}`;
    if (matches.length > 1) throw refusal`${subject}, which heads several columns; give the column's number`;
    if (this.free().includes(column) || (name === "modeColumn" && column === this.layout.status)) return column;
    throw refusal`${subject}, which another option names too`;
  }
}

/** The only candidate in the first tier that has any. */
export function theOne(role: string, ...tiers: Column[][]): Column | undefined {
  const candidates = tiers.find((tier) => tier.length > 0) ?? [];
  if (candidates.length <= 1) return candidates[0];
  throw refusal`the ${role} could be any of ${named(candidates)}; set ${option(`${role}Column`)}`;
}

export function doubtfulCount(column: Column, otherwise = ""): Error {
  return refusal`${named(column)} may or may not be numbers of units; set {countColumn} to it,
    or to "none"${otherwise}`;
}
