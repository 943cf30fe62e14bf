import { checkChoice, checkOptionNames, refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";

/** Options that settle how a table is read. A column is given by its header, or by its number from 1. */
interface ReadingOptions {
  /** The column of times, or of the dates on which lives end; `"all"` for a list that runs over several columns. */
  timeColumn?: string | number;
  /** The column that tells failures from survivors, or `"none"`. */
  statusColumn?: string | number;
  /** The column of how many units a row stands for, or `"none"`. */
  countColumn?: string | number;
  /** The column of the dates, or meter readings, at which units went into service. Ages count from it. */
  startColumn?: string | number;
  /** The date until which units with no end date ran, such as `"2024-09-30"`, or the column of such dates. */
  asOf?: string | number;
  /** The order of day, month and year in a date such as `01/02/24`. */
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** The status values that mean a failure, as a list or with commas between them. All others mean a survivor. */
  failed?: string | number | boolean | readonly (string | number | boolean)[];
  /** The decimal mark, which settles whether `1,234` is above a thousand or below two. */
  decimal?: "." | ",";
}

/** Options that settle how a repair log is read. A column is given by its header, or by its number from 1. */
export interface RepairHistoriesOptions extends ReadingOptions {
  /** The column that names each repaired unit, or `"none"` if all rows are of one. */
  unitColumn?: string | number;
}

/** Options that settle how a table of lifetimes is read. A column is given by its header, or by its number from 1. */
export interface LifeDataOptions extends ReadingOptions {
  /** For inspections: the column of the last time that a unit was seen working. */
  leftColumn?: string | number;
  /** For inspections: the column of the first time that it was seen failed. Empty for a survivor. */
  rightColumn?: string | number;
  /** For late entry: the column of the age from which a unit was watched, or `"none"`. */
  entryColumn?: string | number;
  /** The column of failure modes, to fit each by itself. */
  modeColumn?: string | number;
  /** The columns of stresses, for an accelerated test. */
  stressColumns?: readonly string[];
}

/** Options that settle how a file is read. */
export interface ReadLifeDataOptions extends LifeDataOptions {
  /** What separates cells: one character, `"tab"`, `"space"`, or `"none"` for one value a line. */
  delimiter?: string;
  /** A workbook's sheet, by its name or its number from 1. */
  sheet?: string | number;
  /** The encoding of a file with no byte-order mark, such as `"shift_jis"`. Default: UTF-8, else Windows-1252. */
  encoding?: string;
}

/** What the stages are asked for. */
export type Request = ReadLifeDataOptions & RepairHistoriesOptions & { ofRepairs?: boolean };

const COLUMNS = ["timeColumn", "statusColumn", "countColumn", "startColumn"] as const;
const COMMON = [...COLUMNS, "asOf", "dateOrder", "failed", "decimal"] as const;
const OF_LIVES = ["leftColumn", "rightColumn", "entryColumn", "modeColumn", "stressColumns"] as const;
export const FILE_OPTION_NAMES = ["delimiter", "sheet", "encoding"] as const;
export const LIFE_DATA_OPTION_NAMES = [...COMMON, ...OF_LIVES] as const;
export const REPAIR_OPTION_NAMES = ["unitColumn", ...COMMON] as const;

export function checkOptions(caller: string, options: Request, names: readonly (keyof Request)[]): void {
  checkOptionNames(caller, options, names);
  const isColumn = (value: unknown) => typeof value === "string" || (Number.isInteger(value) && Number(value) >= 1);
  const isPlain = (value: unknown) => ["string", "number", "boolean"].includes(typeof value);
  for (const [name, value] of Object.entries(options).filter(([, value]) => value !== undefined)) {
    const demand = (what: string, holds: boolean) => holds || refuse(name, what, value);
    const [text, list] = [typeof value === "string" ? value : "", [value].flat()];
    if (name === "decimal") checkChoice(name, value, [".", ","]);
    else if (name === "dateOrder") checkChoice(name, value, ["dmy", "mdy", "ymd"]);
    else if (name === "failed") demand("a status value or a list of them", list.length > 0 && list.every(isPlain));
    else if (name === "stressColumns") demand("a list of names", Array.isArray(value) && list.every(isColumn));
    else if (name === "encoding") demand("the name of an encoding", text !== "");
    else if (name !== "delimiter") demand("a name, or a number from 1", isColumn(value));
    else demand("one character, tab, space or none", /^([^\w"\r\n]|\\t|tab|space|none)$/.test(text));
  }
}

/** An option as messages name it, for code and for the command line: `timeColumn (--time-column)`. */
export function option(name: string): string {
  return `${name} (--${name.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)})`;
}

/** A message, as a template that may run over lines, and in which `{timeColumn}` stands for that option. */
export function advice(parts: TemplateStringsArray, ...values: unknown[]): string {
  const spelt = parts.map((part) => part.replace(/\n */g, " ").replace(/\{(\w+)\}/g, (_, name) => option(name)));
  return String.raw({ raw: spelt }, ...values);
}

export const refusal = (...template: Parameters<typeof advice>): InputError => new InputError(advice(...template));
