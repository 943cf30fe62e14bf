import { refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import type { Row } from "../display/report.js";
import { isRow } from "../display/values.js";

/** Plain rows, or a danfo DataFrame. */
export type Rows = readonly object[] | Frame;

/** As much of a danfo DataFrame as Meantime reads. */
export interface Frame {
  readonly columns: readonly string[];
  readonly values: readonly unknown[];
}

/** As much of a danfo Series as Meantime reads. */
export interface Series {
  readonly values: readonly unknown[];
}

// Danfo takes a second or two to load, so its objects are known by a mark that they all carry.
const seriesMark = (value: unknown): unknown => (value as { $isSeries?: unknown } | null | undefined)?.$isSeries;

export function isFrame(value: unknown): value is Frame {
  return seriesMark(value) === false;
}

export function isSeries(value: unknown): value is Series {
  return seriesMark(value) === true;
}

/** A frame's stored values as plain rows. */
export function rowsOf({ columns, values }: Frame): Row[] {
  return values.map((row) => Object.fromEntries(columns.map((name, i) => [name, (row as unknown[])[i]])));
}

export function valuesOf(series: Series): unknown[] {
  return [...series.values];
}

/** Checks the rows that a user gave, and returns them in a list of their own. */
export function toRows(data: Rows): Row[] {
  if (data instanceof Promise) throw new InputError("the rows are a promise: await it first");
  const rows: unknown = isFrame(data) ? rowsOf(data) : data;
  if (!Array.isArray(rows)) refuse("the data", "a list of rows or a DataFrame", data);
  const odd = rows.findIndex((row) => !isRow(row));
  return odd < 0 ? [...rows] : refuse(`rows[${odd}]`, "an object", rows[odd]);
}
