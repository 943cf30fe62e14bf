import { createRequire } from "node:module";
// The build points this import at the copy of danfo's declarations that ships with us.
import type { DataFrame } from "danfojs-node";
import { columnNames } from "../display/layout.js";
import { type Rows, toRows } from "./frames.js";

function loadDanfo(): typeof import("danfojs-node") {
  const require = createRequire(import.meta.url);
  const path = require.resolve("meantime/package.json").replace(/package\.json$/, "dist/danfo/index.js");
  // An interrupt during the first load leaves half a module in the cache.
  if (require.cache[path]?.loaded === false) delete require.cache[path];
  return require(path);
}

/** Danfo would guess from the first few values' digits, and take 1e-9 for an integer. */
function dtypeOf(column: unknown[]): string {
  const present = column.filter((value) => value !== null);
  if (column.every((value) => typeof value === "number" && (value | 0) === value)) return "int32";
  if (present.every((value) => typeof value === "number")) return "float32";
  if (present.every((value) => typeof value === "boolean")) return "boolean";
  return present.every((value) => value instanceof Date) ? "datetime" : "string";
}

/**
 * Makes a danfo DataFrame of an array of rows, with `null` where a row lacks a column. The first call loads danfo.
 *
 * Meantime's copy of danfo stores and computes in double precision, though it calls the type `float32`.
 *
 * @example
 * const frame = toDataFrame([{ crews: 1, unreliability: 3.2e-9 }, { crews: 2, unreliability: 4.1e-10 }]);
 * frame.sortValues("unreliability");
 */
export function toDataFrame(data: Rows): DataFrame {
  const rows = toRows(data);
  const columns = columnNames(rows);
  const values = rows.map((row) => columns.map((name) => (Object.hasOwn(row, name) ? row[name] : null) ?? null));
  const dtypes = columns.map((_, column) => dtypeOf(values.map((row) => row[column])));
  return new (loadDanfo().DataFrame)(values, { columns, dtypes });
}
