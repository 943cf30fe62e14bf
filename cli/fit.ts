import { type Command, InvalidArgumentError } from "commander";
import { fit } from "../src/fit/fit.js";
import type { Family, StressLaw } from "../src/fit/types.js";
import type { ReadLifeDataOptions } from "../src/formats/life-data/options.js";
import { readLifeData } from "../src/formats/life-data/read.js";
import { checkWritable, parseNumber } from "./conventions.js";
import { DATA_HELP, printFit, timeAxisOf, withReadingFlags } from "./reading-flags.js";

interface Flags extends ReadLifeDataOptions {
  family?: Family[];
  shape?: number;
  stress?: Record<string, StressLaw>;
  at?: Record<string, number>;
  confidence?: number;
  plot?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description("fit distributions to life data, and rank them")
    .argument("<DATA>", DATA_HELP)
    .option(
      "--family <LIST>",
      "any of exponential, weibull, gamma, lognormal (the default is these four), loglogistic, normal, weibull3 and " +
        "weibullMixture, with commas between",
      (list: string, earlier: string[] = []) => [...earlier, ...list.split(",").map((name) => name.trim())],
    )
    .option("--shape <B>", "fix the Weibull's shape", parseNumber)
    .option("--stress <COLUMN:LAW>", "a stress and its law: arrhenius (°C), power or linear", byColumn(":", String))
    .option("--at <COLUMN=VALUE>", "the level of a stress in use; one for each", byColumn("=", parseNumber))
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

/** Gathers a flag that is given once for each column. The last separator counts, since a header may hold one. */
function byColumn<Value>(separator: string, parse: (text: string) => Value) {
  return (text: string, earlier: Record<string, Value> = {}): Record<string, Value> => {
    const at = text.lastIndexOf(separator);
    if (at < 1) throw new InvalidArgumentError(`It needs a column, then "${separator}" and a value.`);
    const column = text.slice(0, at).trim();
    if (Object.hasOwn(earlier, column)) throw new InvalidArgumentError("Its column is given twice.");
    return { ...earlier, [column]: parse(text.slice(at + 1).trim()) };
  };
}

async function run(path: string, flags: Flags): Promise<void> {
  const { family, shape, stress, at, confidence, plot, json, ...reading } = flags;
  if (plot !== undefined) await checkWritable(plot);
  const data = await readLifeData(path, { ...reading, stressColumns: stress && Object.keys(stress) });
  const fitted = fit(data, { family, shape, stress, at, confidence });
  if (plot !== undefined) {
    const { probabilityPlot } = await import("../src/plot/life/probability.js");
    await probabilityPlot(fitted, timeAxisOf(fitted)).save(plot);
  }
  printFit(fitted, json);
}
