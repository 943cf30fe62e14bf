import { tidy } from "../cells/words.js";
import { checkLimit } from "../limits.js";
import { type ReadLifeDataOptions, refusal } from "../options.js";
import { Grid, listOf } from "../table/table.js";
import { chooseDelimiter, splitAtSpaces } from "./delimiter.js";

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
  return new Grid(rows, (row) => `line ${row + 1}`, delimiter);
}

async function parseCsv(text: string, delimiter: string): Promise<Grid> {
  checkLimit("cells", occurrences(delimiter, text));
  const { default: papa } = await import("papaparse");
  const [rows, lines, longRows]: [unknown[][], number[], number[]] = [[], [1], []];
  const placeOf = (row: number) => `line ${lines[row]}`;
  const hasQuotes = text.includes('"');
  const step = ({ data, errors }: { data: string[]; errors: unknown[] }) => {
    if (errors.length > 0) {
      throw refusal`${placeOf(rows.length)}: a quoted cell is not closed where the cell ends; double any quote inside
        it, or set {delimiter}`;
    }
    const breaks = hasQuotes ? occurrences("\n", data.join("")) : 0;
    if (breaks > 0) longRows.push(rows.length);
    lines.push(lines[rows.length] + 1 + breaks);
    rows.push(data.map(tidy));
  };
  // Row by row, and without the fast mode's list of lines, so that the file is held once.
  papa.parse<string[]>(text, { delimiter, newline: "\n", fastMode: false, step });
  const grid = new Grid(rows, placeOf, delimiter);
  // Two stray quotes would swallow the rows between them.
  if (longRows.length > 0)
    grid.assumptions.push(`A quoted cell runs over several lines: ${listOf(longRows, placeOf)}.`);
  return grid;
}

function occurrences(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
