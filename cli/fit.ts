import type { Command } from "commander";
import { fit } from "../src/fit/fit.js";
import type { ReadLifeDataOptions } from "../src/formats/life-data/options.js";
import { readLifeData } from "../src/formats/life-data/read.js";
import { parseNumber, printResult } from "./conventions.js";

interface Flags extends ReadLifeDataOptions {
  confidence?: number;
  plot?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description("fit the exponential, Weibull, gamma and lognormal to life data, and rank them")
    .argument("<DATA>", "a CSV, TSV, text, JSON or XLSX file, or - for standard input")
    .option("--confidence <LEVEL>", "the level of intervals and tests (default: 0.95)", parseNumber)
    .option("--plot <FILE>", "save the probability plots as .svg, .png or .json")
    .option("--json", "print the result as JSON")
    .optionsGroup("Reading the data (a column is given by its header, or by its number from 1):")
    .option("--time-column <COLUMN>", "the times, or all for a list that runs over several columns")
    .option("--status-column <COLUMN>", "what tells failures from survivors, or none")
    .option("--count-column <COLUMN>", "how many units a row stands for, or none")
    .option("--left-column <COLUMN>", "when a unit was last seen working")
    .option("--right-column <COLUMN>", "when it was first seen failed")
    .option("--failed <VALUES>", "the status values that mean a failure, with commas between")
    .option("--decimal <MARK>", "the decimal mark: . or ,")
    .option("--delimiter <CHARACTER>", "what separates cells: one character, tab, space or none")
    .option("--sheet <SHEET>", "a workbook's sheet, by name or number")
    .option("--encoding <NAME>", "the encoding of a file with no byte-order mark")
    .action(run);
}

async function run(path: string, { confidence, plot, json, ...reading }: Flags): Promise<void> {
  const fitted = fit(await readLifeData(path, reading), { confidence });
  if (plot !== undefined) {
    const { probabilityPlot } = await import("../src/plot/life/probability.js");
    await probabilityPlot(fitted).save(plot);
  }
  const { data, ...summary } = fitted;
  printResult(json ? { ...summary, reading: data.reading } : fitted, json);
}
