import { quote } from "../../../core/checks.js";
import { InputError, LimitError } from "../../../core/errors.js";
import { isValue } from "../cells/dates.js";
import { checkLimit, checkTableSize, MAX_SHEET_ROWS } from "../limits.js";
import { refusal } from "../options.js";
import { listOf } from "../table/table.js";
import { Grid } from "./grid.js";

const ERROR_CELL = /(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']/g;
const FORMULA_WITHOUT_VALUE =
  /<(\w+:|)c(\s[^<>]*)>\s*<\1f\b[^<>]*>(?:[^<]*<\/\1f>)?\s*(<\1v ?\/>|<\1v><\/\1v>)?<\/\1c>/g;
const ROW_OR_CELL = /<(?:\w+:)?(?:row|c)\s[^<>]*>/g;

export function isWorkbook(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 4) === "PK\x03\x04";
}

/** The cells of the chosen sheet of an XLSX file, or of its only sheet with numbers. */
export async function parseWorkbook(bytes: Buffer, choice: string | number | undefined): Promise<Grid> {
  const sheets = await readSheets(bytes).catch((cause) => {
    if (cause instanceof InputError) throw cause;
    throw new InputError("the file is a zip archive but no sound XLSX workbook; save it as XLSX or CSV", { cause });
  });
  const names = (some: typeof sheets) => listOf(some, ({ sheet }) => quote(sheet));
  const withNumbers = sheets.filter(({ data }) => data.some((row) => row.some(isValue)));
  if (choice === undefined && withNumbers.length > 1) {
    throw refusal`the data could be on any of the sheets ${names(withNumbers)}; set {sheet}`;
  }
  const byName = sheets.find(({ sheet }) => typeof choice === "string" && sheet.toLowerCase() === choice.toLowerCase());
  const chosen = choice === undefined ? (withNumbers[0] ?? sheets[0]) : (byName ?? sheets[Number(choice) - 1]);
  if (!chosen) throw new InputError(`there is no sheet ${quote(choice ?? 1)}; the sheets are ${names(sheets)}`);
  const isOneOfMany = sheets.length > 1;
  const grid = Grid.of(chosen.data, (row) => `${isOneOfMany ? `sheet ${quote(chosen.sheet)}, ` : ""}row ${row + 1}`);
  if (isOneOfMany && choice === undefined) grid.assumptions.push(`Only the sheet ${quote(chosen.sheet)} has numbers.`);
  return grid;
}

/**
 * The XLSX library takes `#DIV/0!`, and a formula that was never calculated, for empty cells, which would drop a row or
 * make it a survivor. Nor does it limit what it unpacks. So it is handed a checked and mended copy.
 */
async function readSheets(bytes: Buffer): Promise<{ sheet: string; data: unknown[][] }[]> {
  const [{ unzip, zipStream }, { default: readWorkbook }] = await Promise.all([
    import("./zip.js"),
    import("read-excel-file/node"),
  ]);
  const files = unzip(bytes, /\.(?:xml|rels)$/);
  const total = { rows: 0, cells: 0 };
  for (const [name, content] of files) {
    if (!content.includes("sheetData")) continue;
    const xml = content.toString();
    const { rows, writtenRows, filledRows, columns } = extentOf(xml);
    if (writtenRows > MAX_SHEET_ROWS)
      throw new LimitError(`a sheet has more than the limit of ${MAX_SHEET_ROWS} rows; save it as CSV`);
    checkTableSize(filledRows, columns);
    total.rows += rows;
    total.cells += filledRows * columns;
    checkLimit("rows", total.rows);
    checkLimit("cells", total.cells);
    files.set(name, Buffer.from(withErrorsAsText(xml)));
  }
  return readWorkbook(zipStream(files));
}

export function withErrorsAsText(xml: string): string {
  return xml.replace(ERROR_CELL, '$1"str"').replace(FORMULA_WITHOUT_VALUE, (cell, prefix, attributes, emptyValue) => {
    if (emptyValue && /\bt=["']str/.test(attributes)) return cell;
    const untyped = attributes.replace(/\bt=["']\w*["']/, "");
    return `<${prefix}c${untyped} t="str"><${prefix}v>#UNCALCULATED!</${prefix}v></${prefix}c>`;
  });
}

/** One cell in a sheet's far corner would have the library fill in all the others. */
function extentOf(xml: string): Record<"rows" | "writtenRows" | "filledRows" | "columns", number> {
  const extent = { rows: 0, writtenRows: 0, filledRows: 0, columns: 0 };
  for (const [tag] of xml.matchAll(ROW_OR_CELL)) {
    const [, letters, number] = /\sr\s*=\s*["']([A-Z]*)([^"']*)/.exec(tag) ?? ["", "", "0"];
    const row = /^\d+$/.test(number) ? Number(number) : Infinity;
    extent.rows = Math.max(extent.rows, row);
    if (letters === "") extent.writtenRows++;
    if (letters === "" || tag.endsWith("/>")) continue;
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    extent.filledRows = Math.max(extent.filledRows, row);
    extent.columns = Math.max(extent.columns, column);
  }
  return extent;
}
