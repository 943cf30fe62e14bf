import { checkChoice, checkOptionNames, checkWhole, refuse } from "../core/checks.js";
import { withReport } from "../display/displayable.js";
import { columnNames } from "../display/layout.js";
import type { Row, TableOptions } from "../display/report.js";
import { isRow } from "../display/values.js";
import { type Rows, toRows } from "../formats/frames.js";

const MOST_DIGITS = 17;

/**
 * Rows that display with a caption, chosen columns, more digits or more lines than an array does by itself.
 *
 * @example
 * table([{ time: 10, value: 1 / 3 }], { caption: "Unreliability", digits: { value: 8 }, maxRows: Infinity })
 */
export function table(data: Rows, options: TableOptions = {}): Row[] {
  checkOptionNames("table", options, ["caption", "columns", "digits", "maxRows"]);
  const rows = toRows(data);
  const { caption, columns = [], digits = {}, maxRows = Infinity } = options;
  if (caption !== undefined && typeof caption !== "string") refuse("caption", "text", caption);
  if (!Array.isArray(columns)) refuse("columns", "a list of names", columns);
  if (maxRows !== Infinity) checkWhole("maxRows", maxRows, 1);
  for (const count of isRow(digits) ? Object.values(digits) : [digits]) checkWhole("digits", count, 1, MOST_DIGITS);
  const known = [...new Set([...columnNames(rows), ...Object.keys(rows[0] ?? {})])];
  for (const name of rows.length > 0 ? [...columns, ...Object.keys(digits)] : []) checkChoice("a column", name, known);
  return withReport(rows, () => ({ tables: [{ ...options, rows }] }));
}
