import { LimitError } from "../../core/errors.js";
import { MEGABYTE } from "../files.js";

export const MAX_FILE_BYTES = 100 * MEGABYTE;
export const MAX_UNPACKED_BYTES = 200 * MEGABYTE;
/** The XLSX library copies all rows so far after each piece of a sheet, and never ends one of a million. */
export const MAX_SHEET_ROWS = 250_000;

const LIMITS = { rows: 5_000_000, columns: 16_384, cells: 20_000_000 };

export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count > LIMITS[what]) throw new LimitError(`the table has more than the limit of ${LIMITS[what]} ${what}`);
}

export function checkTableSize(rows: number, columns: number): void {
  checkLimit("columns", columns);
  checkLimit("rows", rows);
  checkLimit("cells", rows * columns);
}
