import type { Command } from "commander";
import { fit } from "../src/fit/fit.js";
import type { ReadLifeDataOptions } from "../src/formats/life-data/options.js";
import { readLifeData } from "../src/formats/life-data/read.js";
import { parseNumber, printResult } from "./conventions.js";
import { DATA_HELP, withReadingFlags } from "./reading-flags.js";

interface Flags extends ReadLifeDataOptions {
  confidence?: number;
  plot?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description("fit the exponential, Weibull, gamma and lognormal to life data, and rank them")
    .argument("<DATA>", DATA_HELP)
    .option("--confidence <LEVEL>", "the level of intervals and tests (default: 0.95)", parseNumber)
    .option("--plot <FILE>", "save the probability plots as .svg, .png or .json")
    .option("--json", "print the result as JSON");
  withReadingFlags(command, {
    "--time-column <COLUMN>": "the times or the end dates, or all for a list that runs over several columns",
    "--status-column <COLUMN>": "what tells failures from survivors, or none",
    "--count-column <COLUMN>": "how many units a row stands for, or none",
    "--left-column <COLUMN>": "when a unit was last seen working",
    "--right-column <COLUMN>": "when it was first seen failed",
    "--entry-column <COLUMN>": "the age from which a unit was watched, or none",
    "--mode-column <COLUMN>": "the failure modes, to fit each by itself",
  }).action(run);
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
