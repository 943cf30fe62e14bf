import { checkChoice, checkOptionNames, refuse } from "../../core/checks.js";

/** Options that settle how a table is read. A column is given by its header, or by its number from 1. */
export interface LifeDataOptions {
  /** The column of times, or `"all"` for a list that runs over several columns. */
  timeColumn?: string | number;
  /** The column that tells failures from survivors, or `"none"`. */
  statusColumn?: string | number;
  /** The column of how many units a row stands for, or `"none"`. */
  countColumn?: string | number;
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
  /** The status values that mean a failure, as a list or with commas between them. All others mean a survivor. */
  failed?: string | number | boolean | readonly (string | number | boolean)[];
  /** The decimal mark, which settles whether `1,234` is above a thousand or below two. */
  decimal?: "." | ",";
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

export const LIFE_DATA_OPTION_NAMES = [
  "timeColumn",
  "statusColumn",
  "countColumn",
  "leftColumn",
  "rightColumn",
  "entryColumn",
  "modeColumn",
  "stressColumns",
  "failed",
  "decimal",
] as const;

export const READ_OPTION_NAMES = [...LIFE_DATA_OPTION_NAMES, "delimiter", "sheet", "encoding"] as const;

type OptionName = (typeof READ_OPTION_NAMES)[number];

const CHOSEN_ROLES = ["time", "status", "count", "left", "right"] as const;

/** A role that an option can give. */
export type ChosenRole = (typeof CHOSEN_ROLES)[number];

/** The columns that the options name, by role. */
export function chosenRoles(options: LifeDataOptions): [ChosenRole, string | number][] {
  return CHOSEN_ROLES.flatMap((role) => {
    const choice = options[`${role}Column`];
    const isNone = choice === "none" && (role === "status" || role === "count");
    return choice === undefined || isNone ? [] : [[role, choice]];
  });
}

/** An option as messages name it, for code and for the command line: `timeColumn (--time-column)`. */
export function option(name: OptionName): string {
  return `${name} (--${name.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)})`;
}

export function checkOptions(caller: string, options: ReadLifeDataOptions, names: readonly OptionName[]): void {
  checkOptionNames(caller, options, names);
  for (const name of names) {
    const value: unknown = options[name];
    if (value === undefined) continue;
    if (name === "decimal") checkChoice(name, value, [".", ","]);
    else if (name === "failed") {
      const values = [value].flat();
      const arePlain = values.every((each) => ["string", "number", "boolean"].includes(typeof each));
      if (values.length === 0 || !arePlain) refuse(name, "a status value or a list of them", value);
    } else if (name === "stressColumns") {
      if (!Array.isArray(value)) refuse(name, "a list of names", value);
    } else if (name === "delimiter") {
      const isKnown = typeof value === "string" && /^([^\w"\r\n]|\\t|tab|space|none)$/.test(value);
      if (!isKnown) refuse(name, "one character, tab, space or none", value);
    } else if (name === "encoding") {
      if (typeof value !== "string") refuse(name, "the name of an encoding", value);
    } else if (typeof value !== "string" && !(Number.isInteger(value) && Number(value) >= 1)) {
      refuse(name, "a name, or a number from 1", value);
    }
  }
}
