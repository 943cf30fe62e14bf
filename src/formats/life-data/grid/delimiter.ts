import { quote } from "../../../core/checks.js";
import { isValue } from "../cells/dates.js";
import { type DecimalMark, isNumeric, parseNumber } from "../cells/numbers.js";
import { isStatusWord } from "../cells/statuses.js";
import { isUnit, tidy } from "../cells/words.js";
import { isLabel, isTime, meaningOf } from "../columns/headers.js";
import { refusal } from "../options.js";
import { isComment } from "../table/rows.js";

/** In order of preference. `aligned` is two spaces or more, which lets a header be several words. */
const CANDIDATES = ["\t", ";", "|", ",", "aligned", "space"];
const SAMPLED_CHARACTERS = 20_000;
const FEWEST_SAMPLED_LINES = 10;

/** The start of a file, split at one candidate. */
interface Trial {
  delimiter: string;
  header: string[] | undefined;
  /** The rows that hold a number or a date. */
  rows: string[][];
}

export function splitAtSpaces(line: string, delimiter: string): string[] {
  if (delimiter === "aligned") return line.trim().split(/[ \t]{2,}|\t/);
  // A comment mark belongs to the word after it, and a unit in brackets to the word before.
  return line.match(/"[^"]{0,999}"|(?:^# +)?[^ \t]+(?: [([][^()[\]]{0,99}[)\]])?/g) ?? [];
}

/** The delimiter under which most of a text makes sense: a character, `aligned`, `space` or `none`. */
export function chooseDelimiter(text: string, decimal: DecimalMark | undefined): string {
  const sample = firstLines(text.trimStart())
    .map((line) => line.replace(/^#\s+(?=\D*$)/, ""))
    .filter((line) => /\S/.test(line));
  const trials = CANDIDATES.map((delimiter) => trialOf(sample, delimiter)).filter(splitsData);
  const merit = (trial: Trial) => (fitsHeader(trial) ? 1e9 : 0) + charactersUnderstood(trial);
  const [best] = trials.sort((one, other) => merit(other) - merit(one));
  if (!best) return "none";
  const whole = trialOf(sample, "none");
  const mayBeList = whole.rows.length >= best.rows.length && (best.delimiter === "," || best.delimiter === "space");
  return mayBeList ? settleList(best, whole, decimal) : best.delimiter;
}

/** Enough lines to judge by, even where the header alone is very long. */
function firstLines(text: string): string[] {
  const count = text.slice(0, SAMPLED_CHARACTERS).split("\n").length;
  return text.split("\n", Math.max(count, FEWEST_SAMPLED_LINES)).map((line) => line.slice(0, SAMPLED_CHARACTERS));
}

function trialOf(lines: readonly string[], delimiter: string): Trial {
  const split = (line: string) => {
    if (delimiter === "none") return [line];
    if (delimiter.length > 1) return splitAtSpaces(line, delimiter);
    const shielded = line.replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(delimiter, "\0"));
    return shielded.split(delimiter).map((cell) => cell.replaceAll("\0", delimiter));
  };
  const rows = lines.map((line) => split(line).map((cell) => String(tidy(cell))));
  const isWord = (cell = "") => /^\p{L}+$/u.test(cell) && !isStatusWord(cell);
  const isProse = (cells: string[]) => delimiter === "space" && isWord(cells[0]) && isWord(cells[1]);
  const isData = (cells: string[]) => cells.some(isValue) && !isComment(cells) && !isProse(cells);
  const isLabels = (cells: string[]) => !cells.some(isValue) && cells.some((cell) => /\p{L}/u.test(cell));
  const start = rows.findIndex((cells, i) => isData(cells) && (isNumeric(cells[0]) || isData(rows[i + 1] ?? cells)));
  return { delimiter, header: rows.slice(0, Math.max(start, 0)).findLast(isLabels), rows: rows.filter(isData) };
}

/** A title with a year in it splits at spaces, but the list below it does not. */
function splitsData({ rows }: Trial): boolean {
  const split = rows.filter((cells) => cells.length > 1);
  return split.length > rows.length / 2 || split.some((cells) => cells.every(isNumeric));
}

function fitsHeader({ header, rows }: Trial): boolean {
  if (!header || header.length < 2 || !header.some(meaningOf)) return false;
  return rows.filter((cells) => cells.length === header.length).length > rows.length / 2;
}

function charactersUnderstood({ rows }: Trial): number {
  const understood = rows.flat().filter((cell) => isValue(cell) || isStatusWord(cell));
  return understood.join("").replace(/[^\p{L}\p{N}]/gu, "").length;
}

/** Each line, such as `120,1` or `1 200`, could be one number or several cells. */
function settleList(split: Trial, whole: Trial, decimal: DecimalMark | undefined): string {
  const { delimiter, header, rows } = split;
  const lines = whole.rows.flat();
  const width = Math.max(...rows.map((cells) => cells.length));
  if (header?.length === width && namesSeveralColumns(header, delimiter, whole)) return delimiter;
  if (rows.some((cells) => cells.some(isUnit))) return "none";
  if (decimal) return lines.some((line) => /^[\d,. ]+$/.test(line) && !parseNumber(line, decimal)) ? delimiter : "none";
  if (rows.some((cells) => cells.slice(1).some((cell) => /^0\d/.test(cell)))) return "none";
  if (rows.length === 1 && width > 2) return delimiter;
  const isListOfTimes = whole.header !== undefined && isTime(meaningOf(whole.header[0]));
  const areFlags = rows.every((cells) => /^[01]$/.test(cells[1] ?? "1"));
  if (areFlags && !isListOfTimes && rows.every((cells) => cells.length === 2)) return delimiter;
  const isRagged = rows.slice(0, -1).some((cells) => cells.length === 1);
  if (!areFlags && (isRagged || (width === 2 && isListOfTimes))) return "none";
  if (areFlags && rows.filter((cells) => cells.length === 1).length > rows.length / 2) return "none";
  const example = lines.find((line) => /[, ]/.test(line));
  throw refusal`${quote(example)} could be one number or several cells; set {decimal} to "." or "," for one number,
    or {delimiter} to ${quote(delimiter)} for cells`;
}

/** `Time, h` and `Operating hours` each name one column. */
function namesSeveralColumns([first, second]: string[], delimiter: string, whole: Trial): boolean {
  if (delimiter === ",") return !(isTime(meaningOf(first)) && isUnit(second) && whole.header?.[0].includes(", "));
  return isLabel(meaningOf(first)) || (meaningOf(second) !== undefined && !isTime(meaningOf(second)));
}
