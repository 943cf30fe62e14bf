import type { Command } from "commander";
import type { Origin } from "../src/formats/life-data/types.js";
import { printResult } from "./conventions.js";

type Fitted = { data: { reading: Origin } };

export const DATA_HELP = "a CSV, TSV, text, JSON or XLSX file, or - for standard input";

/** Adds the flags that settle how a table is read, after those that only this command has. */
export function withReadingFlags(command: Command, own: Record<string, string>): Command {
  command.optionsGroup("Reading the data (a column is given by its header, or by its number from 1):");
  for (const [flag, help] of Object.entries(own)) command.option(flag, help);
  return command
    .option("--start-column <COLUMN>", "the dates, or meter readings, at which units went into service")
    .option("--as-of <DATE>", "the date on which the records end, or the column of such dates")
    .option("--date-order <ORDER>", "dmy, mdy or ymd, for dates such as 01/02/24")
    .option("--failed <VALUES>", "the status values that mean a failure, with commas between")
    .option("--decimal <MARK>", "the decimal mark: . or ,")
    .option("--delimiter <CHARACTER>", "what separates cells: one character, tab, space or none")
    .option("--sheet <SHEET>", "a workbook's sheet, by name or number")
    .option("--encoding <NAME>", "the encoding of a file with no byte-order mark");
}

export function timeAxisOf({ data: { reading } }: Fitted): { xTitle?: string } {
  return reading.timeUnit ? { xTitle: `Time (${reading.timeUnit})` } : {};
}

/** A fit's JSON says how the data were read, and leaves them out. */
export function printFit(fitted: Fitted, asJson: boolean | undefined): void {
  const { data, ...summary } = fitted;
  printResult(asJson ? { ...summary, reading: data.reading } : fitted, asJson);
}
