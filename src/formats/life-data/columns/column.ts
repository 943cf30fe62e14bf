import { dayOfNumber, isDate } from "../cells/dates.js";
import { isNumeric, roughValue } from "../cells/numbers.js";
import { codeOf, isStatusWord, statusOfWord, truthOf } from "../cells/statuses.js";
import { isBlank, isMissing, wordsOf } from "../cells/words.js";
import { isTime, type Meaning, meaningOf, meaningOfDates } from "./headers.js";

/** A column is judged by its first so many different values. */
export const MOST_CODES = 50;
const ROWS_SEARCHED_FOR_REPEATS = 100_000;

/** The evidence on one column: what its name means, and what its cells hold. */
export interface Column {
  /** The header, or `column 2` where there is none. */
  readonly name: string;
  readonly header: string | undefined;
  readonly cells: readonly unknown[];
  /** The different values, as they are compared. */
  readonly codes: readonly string[];
  readonly meaning: Meaning | undefined;
  /** `statuses` are words that speak for themselves, and `flags` such as 1 and 0 could go either way. */
  readonly holds: "nothing" | "dates" | "statuses" | "flags" | "other";
  readonly hasNumbers: boolean;
}

export function columnsOf(lists: readonly [header: string | undefined, cells: readonly unknown[]][]): Column[] {
  const names = lists.map(([header = ""]) => wordsOf(header));
  const samples = lists.map(([, cells]) => differentIn(cells));
  const values = samples.map((sample) => sample.filter((cell) => !isMissing(cell) && !isStatusWord(cell)));
  // Numbers are dates only where a header says so, and then the others like them are too.
  const areSerial = values.map((cells) => mostly(cells, (cell) => dayOfNumber(cell) > 0));
  const saysDate = names.map((name) => /\bdate\b|datum\b|fecha|^(?:installed|commissioned)(?: on)?$/.test(name));
  const hasSerials = areSerial.some((isSerial, i) => isSerial && saysDate[i]);
  return lists.map(([header, cells], i) => {
    const codes = [...new Set(samples[i].map(codeOf))];
    const usual = header ? (byConvention(names[i], names, codes) ?? meaningOf(header)) : undefined;
    const mayBeSerial = () => hasSerials && !isTime(usual) && meaningOfDates(names[i]) !== "date";
    const isDated = mostly(values[i], isDate) || (areSerial[i] && (saysDate[i] || mayBeSerial()));
    const holds = isDated ? "dates" : samples[i].every(isBlank) ? "nothing" : statusesIn(codes);
    const [name, meaning] = [header || `column ${i + 1}`, isDated ? meaningOfDates(names[i]) : usual];
    return { name, header, cells, codes, meaning, holds, hasNumbers: !isDated && values[i].some(isNumeric) };
  });
}

const mostly = (cells: unknown[], holds: (cell: unknown) => boolean) => 2 * cells.filter(holds).length > cells.length;

function differentIn(cells: readonly unknown[]): unknown[] {
  const seen = new Set<unknown>();
  for (const cell of cells) if (seen.add(cell).size > MOST_CODES) break;
  return [...seen];
}

/** Names that mean something only together: SurPyval's `x,c,n`, lifelines' `T,E`, and pairs such as `daysl,daysu`. */
function byConvention(name: string, names: string[], codes: string[]): Meaning | undefined {
  const isBeside = (...others: string[]) => others.some((other) => names.includes(other));
  if (name === "c" && isBeside("x", "xl") && codes.every((code) => /^(?:-1|[012])$/.test(code))) return "surpyvalFlag";
  if (name === "n" && isBeside("x", "xl")) return "count";
  if (name === "i" && isBeside("x")) return "unit";
  if ((name === "x" && isBeside("c")) || (name === "t" && isBeside("e", "d", "c") && !isBeside("x"))) return "time";
  if ((name === "e" || (name === "d" && isBeside("t"))) && statusesIn(codes) === "flags") return "failed";
  if (name.endsWith("l") && isBeside(`${name.slice(0, -1)}u`)) return "left";
  return name.endsWith("u") && isBeside(`${name.slice(0, -1)}l`) ? "right" : undefined;
}

function statusesIn(all: readonly string[]): Column["holds"] {
  const codes = all.filter((code) => code !== "");
  if (codes.length > 0 && codes.every((code) => truthOf(code) !== undefined)) return "flags";
  // One letter may be a batch or a size, and left and right may be sides.
  const telling = codes.filter((code) => statusOfWord(code) && !/^(?:left|right|ic|rc|lc|ok|active)$/.test(code));
  const isTelling = telling.some((code) => code.length > 2) || (codes.includes("f") && codes.includes("s"));
  const isAllKnown = codes.every((code) => statusOfWord(code) ?? truthOf(code) !== undefined);
  return isTelling || (isAllKnown && telling.length > 0) ? "statuses" : "other";
}

export const means = ({ meaning }: Column, ...meanings: (Meaning | undefined)[]): boolean => meanings.includes(meaning);
export const looksLikeStatus = ({ holds }: Column): boolean => holds === "statuses" || holds === "flags";
export const hasGaps = ({ cells }: Column): boolean => cells.some(isMissing);
export const isWhole = ({ cells }: Column): boolean =>
  cells.every((cell) => Number.isInteger(roughValue(cell)) || isMissing(cell));

/** How many rows there are to each different value. */
export function rowsPerValue({ cells }: Column): number {
  const first = cells.slice(0, ROWS_SEARCHED_FOR_REPEATS).filter((cell) => !isMissing(cell));
  return first.length / new Set(first).size;
}

export const hasRepeats = (column: Column): boolean => rowsPerValue(column) > 1;
