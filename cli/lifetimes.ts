import { type Command, Option } from "commander";
import { type LifetimesOptions, lifetimes } from "../src/analysis/lifetimes.js";
import type { Lifetimes } from "../src/analysis/results.js";
import { printable } from "../src/core/printable.js";
import { readModel } from "../src/formats/model-file.js";
import { favourShortRuns } from "./compiler-flags.js";
import { EXIT_NOT_CONVERGED, MODEL_HELP, parseNumber, printResult, timeLeft, withProgress } from "./conventions.js";
import { addSimulationFlags } from "./simulation-flags.js";

const ROWS_AT_A_TIME = 10_000;

export function define(command: Command): void {
  command
    .description("simulate times to a model's first failure, as CSV that `fit` reads")
    .argument("<MODEL...>", MODEL_HELP)
    .option("--count <N>", "how many (default: 1000)", parseNumber)
    .option("--horizon <T>", "censor the lifetimes at this time", parseNumber)
    .addOption(
      new Option("--method <METHOD>", "crude simulates whole lives, however long that takes (default: auto)").choices([
        "auto",
        "crude",
      ]),
    )
    .option(
      "--curve-precision <SHARE>",
      "of the mean life, if drawn from an estimated hazard (default: 0.05)",
      parseNumber,
    );
  addSimulationFlags(command)
    .option("--json", "print the result as JSON")
    .action(async (paths: string[], { top, json, ...options }: LifetimesOptions & { top?: string; json?: boolean }) => {
      const model = await readModel(paths, { top });
      favourShortRuns();
      const timeLimit = timeLeft(options.timeLimit);
      const result = await withProgress((progress) => lifetimes(model, { ...options, timeLimit, ...progress }));
      if (json) printResult(result, true);
      else printCsv(result);
      if (!json && options.seed === undefined) console.error(`seed ${result.seed}`);
      if (!json) for (const warning of result.warnings) console.error(`warning: ${printable(warning)}`);
      if (!result.converged) process.exitCode = EXIT_NOT_CONVERGED;
    });
}

function printCsv({ times, failed }: Lifetimes): void {
  process.stdout.write("time,status\n");
  for (let start = 0; start < times.length; start += ROWS_AT_A_TIME) {
    const rows = times.slice(start, start + ROWS_AT_A_TIME).map((time, i) => `${time},${+failed[start + i]}\n`);
    process.stdout.write(rows.join(""));
  }
}
