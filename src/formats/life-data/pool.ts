import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { isMissing, isNumeric, roughValue } from "./cells.js";
import type { Meaning } from "./headers.js";
import { type ChosenRole, type LifeDataOptions, option } from "./options.js";
import { type Column, type Layout, named, type Table } from "./table.js";
import { wordsOf } from "./words.js";

/** A table's columns while they are being given roles. */
export class ColumnPool {
  readonly layout: Layout = {};

  constructor(
    readonly table: Table,
    readonly options: LifeDataOptions,
  ) {}

  /** The columns that have no role yet, and one of these meanings if any are given. */
  free(...meanings: (Meaning | undefined)[]): Column[] {
    const taken = Object.values(this.layout);
    const isWanted = (column: Column) => meanings.length === 0 || meanings.includes(column.meaning);
    return this.table.columns.filter((column) => isWanted(column) && !taken.includes(column));
  }

  choose(role: ChosenRole, choice: string | number): void {
    const { columns } = this.table;
    const exact = columns.filter(({ header }) => header === choice);
    const alike = columns.filter(
      ({ header }) => typeof choice === "string" && wordsOf(header ?? "") === wordsOf(choice),
    );
    const matches = exact.length > 0 ? exact : alike;
    const column = matches[0] ?? columns[Number(choice) - 1];
    const subject = `${option(`${role}Column`)} names ${quote(choice)}`;
    if (!column) throw new InputError(`${subject}, but the columns are ${named(columns)}`);
    if (matches.length > 1) throw new InputError(`${subject}, which heads several columns; give the column's number`);
    if (!this.free().includes(column)) throw new InputError(`${subject}, which another option names too`);
    this.layout[role] = column;
  }
}

/** The only candidate in the first tier that has any. */
export function theOne(role: ChosenRole, ...tiers: Column[][]): Column | undefined {
  const candidates = tiers.find((tier) => tier.length > 0) ?? [];
  if (candidates.length <= 1) return candidates[0];
  throw new InputError(`the ${role} could be any of ${named(candidates)}; set ${option(`${role}Column`)}`);
}

export function hasNumbers({ cells }: Column): boolean {
  return cells.some((cell) => isNumeric(cell) && !isMissing(cell));
}

export function isTally({ cells }: Column): boolean {
  return cells.every((cell) => isMissing(cell) || Number.isInteger(roughValue(cell)));
}
