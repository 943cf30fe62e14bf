import { quote } from "../../../core/checks.js";
import type { Column } from "../columns/column.js";
import type { Grid } from "../grid/grid.js";
import type { Request } from "../options.js";
import type { LifeData, Role } from "../types.js";

const ITEMS_LISTED = 8;

/** Where rows came from. Each stage adds its own `assumptions`. */
type Source = Pick<Grid, "placeOf" | "delimiter" | "assumptions">;

/** Data alone, in columns of one length. */
export interface Table extends Source {
  readonly columns: readonly Column[];
  readonly warnings: string[];
  timeUnit?: string;
  /** Titles, comments and footnotes, which may explain the status codes. */
  readonly remarks?: readonly string[];
  /** The keys that stood beside the table in an object, with their values. */
  readonly asides?: readonly (readonly [key: string, value: unknown])[];
}

export type Layout = Partial<Record<Role, Column>>;

/** Which column holds what. A `block` is several columns that are read as one. */
export interface Roles {
  layout: Layout;
  stresses: Map<string, Column>;
  block: readonly Column[];
}

/** How a table was read, and what of it was not. */
export interface Reading {
  table: Table;
  layout: Layout;
  options: Request;
  ignored: readonly Column[];
  data: LifeData;
  /** The row that each lifetime came from. */
  rows: readonly number[];
  recordEndAt?: (row: number) => number | undefined;
}

/** `line 3, line 8 and 12 more`. */
export function listOf<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  const listed = items.slice(0, ITEMS_LISTED).map((item) => describe(item));
  return listed.join(", ") + (items.length > ITEMS_LISTED ? ` and ${items.length - ITEMS_LISTED} more` : "");
}

/** Columns as messages name them. */
export function named(...columns: (Column | undefined | readonly Column[])[]): string {
  const all = columns.flatMap((column) => column ?? []);
  return listOf(all, ({ header, name }) => (header ? quote(header) : name));
}

/** No row is passed over without a word. */
export function noteSkipped(source: Source, rows: readonly number[], why: string): void {
  if (rows.length > 0) source.assumptions.push(`Left out, ${why}: ${listOf(rows, source.placeOf)}.`);
}
