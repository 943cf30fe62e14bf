import { isNumeric, roughValue } from "./numbers.js";
import { is, wordsOf } from "./words.js";

export type DateOrder = "dmy" | "mdy" | "ymd";
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

const DAY = 86_400_000;
/** Days are numbered as spreadsheets number them, so that a serial date needs no conversion. */
const DAY_OF_1970 = 25_569;
const LONGEST_DATE = 50;

const MONTHS =
  `jan(?:uary?|v|vier)?|ene feb(?:ruary?)?|fevr?(?:ier)? mar(?:ch|z|s)?|mrz apr(?:il)?|avr(?:il)?|abr ma[yi]
  jun[ei]?|juin jul[yi]?|juil(?:let)? aug(?:ust)?|aout|ago sep(?:t|tember|tembre)? o[ck]t(?:ober|obre)?
  nov(?:ember|embre)? de[cz](?:ember|embre)?|dic`
    .split(/\s+/)
    .map((names) => is(names));
const CLOCK = /[ T,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AP]M)? ?(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?$/i;
const WEEKDAY_OR_ORDINAL = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]* |(?<=\d)(?:st|nd|rd|th)\b/g;

/** From 1, or 0 for a word that is no month. */
export const monthOfName = (word: string): number => MONTHS.findIndex((names) => names.test(word)) + 1;

export const dateOfDay = (day: number): Date => new Date((day - DAY_OF_1970) * DAY);

/** The day on which a date falls, with any time of day as a fraction, or NaN. A month or a quarter is its first day. */
export function dayOf(cell: unknown, order: DateOrder): number {
  if (cell instanceof Date) return cell.getTime() / DAY + DAY_OF_1970;
  if (typeof cell !== "string" || cell.length > LONGEST_DATE || !/\d\d/.test(cell)) return Number.NaN;
  const clock = CLOCK.exec(cell);
  const [written = "", month, day] = partsOf(cell.slice(0, clock?.index), order) ?? [];
  const year = Number(written) + (written.length === 4 ? 0 : Number(written) < 50 ? 2000 : 1900);
  const date = new Date(Date.UTC(year, Number(month) - 1, Number(day)));
  if (!/^(?:\d\d|[129]\d{3})$/.test(written) || date.getUTCMonth() !== Number(month) - 1) return Number.NaN;
  const [, hours = 0, minutes = 0, seconds = 0, half, sign, zoneHours = 0, zoneMinutes = 0] = clock ?? [];
  const hour = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours;
  const zone = (sign === "-" ? -1 : 1) * (60 * +zoneHours + +zoneMinutes);
  return (date.getTime() + 1000 * (3600 * hour + 60 * (+minutes - zone) + +seconds)) / DAY + DAY_OF_1970;
}

function partsOf(text: string, order: DateOrder): [year: string, month: unknown, day: unknown] | undefined {
  const [, first, , second, third] = /^(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)$/.exec(text) ?? [];
  if (first?.length === 4 || (first && order === "ymd")) return [first, second, third];
  if (first) return order === "dmy" ? [third, second, first] : [third, first, second];
  const byMonth =
    /^((?:19|20)\d\d)[-/_ M](\d\d?)$/.exec(text)?.slice(1) ?? /^(\d\d?)\/(\d{4})$/.exec(text)?.slice(1).reverse();
  if (byMonth) return [byMonth[0], byMonth[1], 1];
  const words = wordsOf(text).replace(WEEKDAY_OR_ORDINAL, "");
  const [, quarter] = /^(?=.*\d{4})(?:\d{4} ?)?q([1-4])(?: \d{4})?$/.exec(words) ?? [];
  if (quarter) return [words.replace(/ ?q\d ?/, ""), 3 * Number(quarter) - 2, 1];
  const month = monthOfName(words.replace(/\d/g, "").trim());
  const [one = "", other, more] = words.match(/\d+/g) ?? [];
  if (month === 0 || more) return undefined;
  return other === undefined || one.length === 4 ? [one, month, other ?? 1] : [other, month, one];
}

/** A number that may be a date: a spreadsheet's `45296`, `20240105`, or the milliseconds that pandas writes. */
export function dayOfNumber(cell: unknown): number {
  const value = roughValue(cell);
  if (value > 1e11 && value < 1e13) return value / DAY + DAY_OF_1970;
  if (value > 1e7) return dayOf(String(value).replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3"), "ymd");
  return value > 15_000 && value < 60_000 ? value : Number.NaN;
}

export const isDate = (cell: unknown): boolean => DATE_ORDERS.some((order) => !Number.isNaN(dayOf(cell, order)));
export const isValue = (cell: unknown): boolean => isNumeric(cell) || isDate(cell);

/** The number of a period that has no date: `3`, `Month 3` or `Mar`. */
export function periodNumberOf(cell: unknown): number {
  const words = typeof cell === "string" || typeof cell === "number" ? wordsOf(String(cell)) : "";
  return monthOfName(words) || Number(/^(?:(?:week|month|quarter|year|period|mis) ?)?(\d+)$/.exec(words)?.[1]);
}

export const isPeriod = (cell: unknown): boolean => isDate(cell) || periodNumberOf(cell) >= 0;
