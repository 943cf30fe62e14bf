import { type Command, Option } from "commander";
import { MEASURE_NAMES } from "../src/analysis/complement.js";
import { estimate } from "../src/analysis/estimate.js";
import type { MeasureOptions } from "../src/analysis/options.js";
import { readSubject } from "../src/analysis/read-subject.js";
import type { MeasureName } from "../src/analysis/results.js";
import { InputError } from "../src/core/errors.js";
import { favourShortRuns } from "./compiler-flags.js";
import {
  checkWritable,
  EXIT_NOT_CONVERGED,
  MODEL_HELP,
  parseNumber,
  printResult,
  timeLeft,
  withProgress,
} from "./conventions.js";
import { addEstimateFlags } from "./simulation-flags.js";

type Flags = MeasureOptions & { measure: MeasureName; top?: string; plot?: string; json?: boolean };

const parseNumbers = (text: string): number[] => text.split(",").map(parseNumber);

export function define(command: Command): void {
  command
    .description("find a model's reliability, availability, their complements, MTTF or MTBF")
    .argument("<MODEL...>", `${MODEL_HELP}; or a Markov chain in JSON`)
    .addOption(new Option("--measure <MEASURE>", "what to find").choices(MEASURE_NAMES).makeOptionMandatory());
  addEstimateFlags(command)
    .option("--thresholds <LIST>", "for restart: where paths split, such as 1,2,3", parseNumbers)
    .option("--retrials <LIST>", "for restart: the trials at each threshold", parseNumbers)
    .option(
      "--bias-fraction <SHARE>",
      "for biasing: the share of transitions made failures (default: 0.5)",
      parseNumber,
    )
    .option("--plot <FILE>", "with --uncertainty: save the spread and its sources as .svg, .png or .json")
    .option("--json", "print the result as JSON")
    .action(run);
}

async function run(paths: string[], { measure, top, plot, json, ...options }: Flags): Promise<void> {
  if (plot !== undefined && options.uncertainty === undefined) throw new InputError("--plot needs --uncertainty");
  if (plot !== undefined) await checkWritable(plot);
  const model = await readSubject(paths, { top });
  favourShortRuns();
  const timeLimit = timeLeft(options.timeLimit);
  const result = await withProgress((progress) => estimate(model, measure, { ...options, timeLimit, ...progress }));
  printResult(result, json);
  if (!result.converged) process.exitCode = EXIT_NOT_CONVERGED;
  if (plot === undefined || !result.uncertainty) return;
  const { uncertaintyPlot } = await import("../src/plot/uncertainty-plot.js");
  await uncertaintyPlot(result).save(plot);
}
