import { quote } from "../../core/checks.js";
import { type Meaning, meaningOf } from "./headers.js";
import type { Role } from "./types.js";

const ITEMS_LISTED = 8;

export interface Column {
  /** The header, or `column 2` where there is none. */
  readonly name: string;
  readonly header: string | undefined;
  readonly meaning: Meaning | undefined;
  readonly cells: readonly unknown[];
}

/** Where rows came from, and what was learnt on the way. */
export interface Source {
  /** `line 7`, `row 7` or `times[6]`. */
  readonly placeOf: (row: number) => string;
  readonly delimiter?: string;
  /** Each step of the reading adds its own. */
  readonly assumptions: string[];
}

/** Cells as they stand in a file or a sheet, titles and all. */
export interface Grid extends Source {
  readonly rows: readonly (readonly unknown[])[];
}

/** Data alone, in columns of one length. */
export interface Table extends Source {
  readonly columns: readonly Column[];
  /** Titles, comments and footnotes, which may explain the status codes. */
  readonly remarks?: readonly string[];
  /** The keys that stood beside the table in an object, with their values. */
  readonly asides?: readonly (readonly [key: string, value: unknown])[];
}

/** Which column holds what. */
export type Layout = Partial<Record<Role, Column>>;

export function columnOf(header: string | undefined, index: number, cells: readonly unknown[]): Column {
  return { name: header || `column ${index + 1}`, header, meaning: header ? meaningOf(header) : undefined, cells };
}

/** `line 3, line 8 and 12 more`. */
export function listOf<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  const listed = items.slice(0, ITEMS_LISTED).map(describe).join(", ");
  return items.length > ITEMS_LISTED ? `${listed} and ${items.length - ITEMS_LISTED} more` : listed;
}

/** Columns as messages name them. */
export function named(columns: Column | readonly Column[]): string {
  return listOf([columns].flat(), ({ header, name }) => (header ? quote(header) : name));
}

/** No row is passed over without a word. */
export function noteSkipped({ assumptions, placeOf }: Source, rows: readonly number[], why: string): void {
  if (rows.length > 0) assumptions.push(`Left out, ${why}: ${listOf(rows, (row) => placeOf(row))}.`);
}
