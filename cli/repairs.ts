import type { Command } from "commander";
import { fitRepairs } from "../src/fit/repairs/fit-repairs.js";
import type { RepairHistoriesOptions } from "../src/formats/life-data/options.js";
import { readRepairHistories } from "../src/formats/life-data/read.js";
import { checkWritable, parseNumber } from "./conventions.js";
import { DATA_HELP, printFit, timeAxisOf, withReadingFlags } from "./reading-flags.js";

interface Flags extends RepairHistoriesOptions {
  confidence?: number;
  plot?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description("fit minimal, imperfect and perfect repair to the failure histories of repaired units")
    .argument("<DATA>", DATA_HELP)
    .option("--confidence <LEVEL>", "the level of intervals and tests (default: 0.95)", parseNumber)
    .option("--plot <FILE>", "save the mean number of failures against age as .svg, .png or .json")
    .option("--json", "print the result as JSON");
  withReadingFlags(command, {
    "--unit-column <COLUMN>": "what names each unit, or none if all rows are of one",
    "--time-column <COLUMN>": "the unit's total operating time, or the date",
    "--status-column <COLUMN>": "what tells a failure from the end of a record, or none",
    "--count-column <COLUMN>": "how many failures a row stands for, or none",
  }).action(run);
}

async function run(path: string, { confidence, plot, json, ...reading }: Flags): Promise<void> {
  if (plot !== undefined) await checkWritable(plot);
  const fitted = fitRepairs(await readRepairHistories(path, reading), { confidence });
  if (plot !== undefined) {
    const { meanFailuresPlot } = await import("../src/plot/life/mean-failures.js");
    await meanFailuresPlot(fitted, timeAxisOf(fitted)).save(plot);
  }
  printFit(fitted, json);
}
