import { extname } from "node:path";
import { refuse } from "../core/checks.js";
import { printableJson } from "../core/printable.js";
import { columnNames } from "../display/layout.js";
import type { Row } from "../display/report.js";
import { writeText } from "./files.js";
import { type Rows, toRows } from "./frames.js";

/** What a spreadsheet would take for a formula, even after blanks or in the full-width forms of East Asian keyboards. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** Where a spreadsheet that splits at semicolons or tabs, and so ignores our quotes, would find one. */
const FORMULA_WITHIN = /(?<=[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g;

/**
 * Saves rows, or a danfo frame, as `.csv` or `.json`, with every digit. The file is replaced whole or not at all.
 * In CSV, text that a spreadsheet would run as a formula gets an apostrophe in front.
 *
 * @example
 * await writeRows("results.csv", rows);
 */
export async function writeRows(path: string, data: Rows): Promise<void> {
  const rows = toRows(data);
  await writeText(path, formatOf(path) === "csv" ? await rowsToCsv(rows) : rowsToJson(rows));
}

export function formatOf(path: string): "csv" | "json" {
  const format = typeof path === "string" ? extname(path).slice(1).toLowerCase() : "";
  return format === "csv" || format === "json" ? format : refuse("a file of rows", "named .csv or .json", path);
}

export async function rowsToCsv(rows: readonly object[]): Promise<string> {
  const { default: papa } = await import("papaparse");
  const names = columnNames(rows);
  const cells = (rows as Row[]).map((row) =>
    names.map((name) => (Object.hasOwn(row, name) ? cellOf(row[name]) : null)),
  );
  return `${papa.unparse([names.map(cellOf), ...cells], { escapeFormulae: FORMULA, newline: "\n" })}\n`;
}

function cellOf(value: unknown): unknown {
  if (value === null || Number.isNaN(value) || typeof value === "function") return null;
  if (value instanceof Date || (typeof value !== "string" && typeof value !== "object")) return value;
  return (typeof value === "string" ? value : toJson(value)).replace(FORMULA_WITHIN, "'");
}

/** One row a line. NaN becomes null, and infinities become text. */
export function rowsToJson(rows: readonly object[]): string {
  return printableJson(`[\n${rows.map((row) => `  ${toJson(row)}`).join(",\n")}\n]\n`);
}

function toJson(value: unknown): string {
  return JSON.stringify(value, (_, part) =>
    part === Infinity || part === -Infinity || typeof part === "bigint" ? String(part) : part,
  );
}
