import { InputError } from "../../core/errors.js";
import { tidy } from "./cells.js";
import { chooseDelimiter, splitAtSpaces } from "./delimiter.js";
import { checkLimit } from "./limits.js";
import { option, type ReadLifeDataOptions } from "./options.js";
import { type Grid, listOf } from "./table.js";

const DELIMITER_NAMES: Record<string, string> = { tab: "\t", "\\t": "\t", " ": "space" };
/** Excel's way to state the delimiter. */
const SEP_LINE = /^"?sep=([^\w\n"])"?[,;\t ]*(?=\n)/i;

/** Splits CSV, TSV, aligned columns or a plain list into cells, and keeps each row's line. */
export async function parseDelimited(content: string, options: ReadLifeDataOptions): Promise<Grid> {
  const whole = content.replace(/\r\r?\n|[\r\f\u0085\u2028\u2029]/g, "\n");
  const [sepLine = "", stated] = SEP_LINE.exec(whole) ?? [];
  const text = whole.slice(sepLine.length);
  checkLimit("rows", occurrences("\n", text));
  const given = options.delimiter ?? stated;
  const delimiter = given === undefined ? chooseDelimiter(text, options.decimal) : (DELIMITER_NAMES[given] ?? given);
  if (delimiter.length === 1) return parseCsv(text, delimiter);
  if (delimiter !== "none") checkLimit("cells", occurrences(" ", text.replace(/[ \t]+/g, " ")));
  const split = (line: string) => (delimiter === "none" ? [line] : splitAtSpaces(line, delimiter));
  const rows = text.split("\n").map((line) => split(line).map(tidy));
  return { rows, delimiter, placeOf: (row) => `line ${row + 1}`, assumptions: [] };
}

async function parseCsv(text: string, delimiter: string): Promise<Grid> {
  checkLimit("cells", occurrences(delimiter, text));
  const { default: papa } = await import("papaparse");
  const { data, errors } = papa.parse<string[]>(text, { delimiter, newline: "\n" });
  const lines = new Int32Array(data.length + 1).fill(1);
  const longRows: number[] = [];
  const hasQuotes = text.includes('"');
  for (const [row, cells] of data.entries()) {
    const breaks = hasQuotes ? occurrences("\n", cells.join("")) : 0;
    lines[row + 1] = lines[row] + 1 + breaks;
    if (breaks > 0) longRows.push(row);
  }
  const placeOf = (row: number) => `line ${lines[row]}`;
  if (errors.length > 0) {
    throw new InputError(
      `${placeOf(errors[0].row ?? 0)}: a quoted cell is not closed where the cell ends; ` +
        `double any quote inside it, or set ${option("delimiter")}`,
    );
  }
  // Two stray quotes would swallow the rows between them.
  const assumptions =
    longRows.length > 0 ? [`A quoted cell runs over several lines: ${listOf(longRows, placeOf)}.`] : [];
  const rows: unknown[][] = data;
  for (const cells of rows) for (let i = 0; i < cells.length; i++) cells[i] = tidy(cells[i]);
  return { rows, delimiter, placeOf, assumptions };
}

function occurrences(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
