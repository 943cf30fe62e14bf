import { checkLimit } from "../limits.js";
import { type ReadLifeDataOptions, refusal } from "../options.js";
import { listOf } from "../table/table.js";
import { chooseDelimiter, splitAtSpaces } from "./delimiter.js";
import { Grid } from "./grid.js";

const DELIMITER_NAMES: Record<string, string> = { tab: "\t", "\\t": "\t", " ": "space" };
/** Excel's way to state the delimiter. */
const SEP_LINE = /^"?sep=([^\w\n"])"?[,;\t ]*(?=\n)/i;

/** Splits CSV, TSV, aligned columns or a plain list into cells, and keeps each row's line. */
export async function parseDelimited(content: string, options: ReadLifeDataOptions): Promise<Grid> {
  const whole = content.replace(/\r\r?\n|[\r\f\u0085\u2028\u2029]/g, "\n");
  const [sepLine = "", stated] = SEP_LINE.exec(whole) ?? [];
  const text = whole.slice(sepLine.length);
  const rows = occurrences("\n", text) + 1;
  checkLimit("rows", rows - 1);
  const given = options.delimiter ?? stated;
  const delimiter = given === undefined ? chooseDelimiter(text, options.decimal) : (DELIMITER_NAMES[given] ?? given);
  const isSpaced = delimiter === "space" || delimiter === "aligned";
  const breaks = isSpaced ? occurrences(" ", text.replace(/[ \t]+/g, " ")) : occurrences(delimiter, text);
  checkLimit("cells", breaks);
  const lines = new Int32Array(rows + 1).map((_, row) => row + 1);
  const grid = new Grid({ rows, cells: rows + breaks }, (row) => `line ${lines[row]}`, delimiter);
  if (delimiter.length === 1) await addCsv(grid, text, lines);
  else for (const line of text.split("\n")) grid.add(isSpaced ? splitAtSpaces(line, delimiter) : [line]);
  return grid;
}

async function addCsv(grid: Grid, text: string, lines: Int32Array): Promise<void> {
  const { default: papa } = await import("papaparse");
  const longRows: number[] = [];
  const hasQuotes = text.includes('"');
  const step = ({ data, errors }: { data: string[]; errors: unknown[] }) => {
    if (errors.length > 0) {
      throw refusal`${grid.placeOf(grid.length)}: a quoted cell is not closed where the cell ends; double any quote
        inside it, or set {delimiter}`;
    }
    const breaks = hasQuotes ? occurrences("\n", data.join("")) : 0;
    if (breaks > 0) longRows.push(grid.length);
    lines[grid.length + 1] = lines[grid.length] + 1 + breaks;
    grid.add(data);
  };
  // Row by row, and without the fast mode's list of lines, so that the file is held once.
  papa.parse<string[]>(text, { delimiter: grid.delimiter, newline: "\n", fastMode: false, step });
  // Two stray quotes would swallow the rows between them.
  const long = listOf(longRows, grid.placeOf);
  if (long) grid.assumptions.push(`A quoted cell runs over several lines: ${long}.`);
}

function occurrences(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
