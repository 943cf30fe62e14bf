import { isUnit } from "./words.js";

export type DecimalMark = "." | ",";

/** A time as it is written: `120`, `120+`, `< 5`, `100-200`, `1,5 h`. */
export interface WrittenTime {
  /** One number, or the two ends of an interval. */
  numbers: string[];
  bound?: "above" | "below";
  unit?: string;
}

const LONGEST_NUMBER = 400;
const UNSIGNED = /^\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

function numberPattern(mark: string, otherMark: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${otherMark} \u00a0\u2009\u202f'’_])\\d{3}(?:\\1\\d{3})*`;
  const indian = mark === "." ? "|[1-9]\\d?(?:,\\d\\d)+,\\d{3}" : "";
  const plain = `(?:\\d+(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:[eE][+-]?\\d+)?`;
  return new RegExp(`^[+-]?(?:${plain}|(?:${grouped}${indian})(?:[${mark}]\\d*)?)$`);
}

const NUMBER_PATTERNS = { ".": numberPattern(".", ","), ",": numberPattern(",", ".") };

/** The value of a number written with this decimal mark and any usual thousands separator. */
export function parseNumber(text: string, mark: DecimalMark): number | undefined {
  if (mark === "." && UNSIGNED.test(text)) return Number(text);
  if (text.length > LONGEST_NUMBER || !NUMBER_PATTERNS[mark].test(text)) return undefined;
  return Number(text.replace(mark === "." ? /[^\d.eE+-]/g : /[^\d,eE+-]/g, "").replace(",", "."));
}

const isNumber = (text: string) => (parseNumber(text, ".") ?? parseNumber(text, ",")) !== undefined;

export function splitTime(cell: string): WrittenTime | undefined {
  if (UNSIGNED.test(cell)) return { numbers: [cell] };
  if (cell.length > LONGEST_NUMBER) return undefined;
  const text = cell
    .replace(/\s+/g, " ")
    .replace("−", "-")
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"));
  const [, before, body, early, unit, late] = /^([<>]=?|[≤≥])? ?(.*?) ?(\+)? ?(\p{L}+)?\.?? ?(\+)?$/u.exec(text) ?? [];
  if (!body || (unit && !isUnit(unit)) || [before, early, late].filter(Boolean).length > 1) return undefined;
  const bound = /[<≤]/.test(before ?? "") ? "below" : before || early || late ? "above" : undefined;
  if (isNumber(body)) return { numbers: [body], bound, unit };
  // A leading zero gives away a date, such as 01-05.
  const ends = body.split(/ ?(?:[-–]|to) ?/);
  const isInterval = !bound && ends.length === 2 && ends.every((end) => isNumber(end) && !/^0\d/.test(end));
  return isInterval ? { numbers: ends, unit } : undefined;
}

export function isNumeric(cell: unknown): boolean {
  return typeof cell === "string" ? /[\d０-９]/.test(cell) && splitTime(cell) !== undefined : typeof cell === "number";
}

/** A cell's value under either decimal mark, or NaN: good enough to tell what a column is, and no more. */
export function roughValue(cell: unknown): number {
  if (typeof cell === "string") return parseNumber(cell, ".") ?? parseNumber(cell, ",") ?? Number.NaN;
  return typeof cell === "number" ? cell : Number.NaN;
}

/** Whether cells count up in ones from 0 or 1, as row numbers do. */
export function isSequence(cells: readonly unknown[]): boolean {
  const first = roughValue(cells[0]);
  return cells.length > 2 && first <= 1 && cells.every((cell, i) => roughValue(cell) === first + i);
}
