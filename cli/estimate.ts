import { type Command, Option } from "commander";
import { estimate } from "../src/analysis/estimate.js";
import type { EstimateOptions } from "../src/analysis/options.js";
import { readModel } from "../src/formats/model-file.js";
import { MEASURES, type Measure } from "../src/model/types.js";
import { EXIT_NOT_CONVERGED, MODEL_HELP, parseNumber, printResult, withProgress } from "./conventions.js";
import { addEstimateFlags } from "./simulation-flags.js";

type Flags = EstimateOptions & { measure: Measure; time?: number; top?: string; json?: boolean };

const parseNumbers = (text: string): number[] => text.split(",").map(parseNumber);

export function define(command: Command): void {
  command
    .description("find a model's unreliability, unavailability, MTTF or MTBF")
    .argument("<MODEL>", MODEL_HELP)
    .addOption(new Option("--measure <MEASURE>", "what to find").choices(MEASURES).makeOptionMandatory());
  addEstimateFlags(command)
    .option("--thresholds <LIST>", "for restart: where paths split, such as 1,2,3", parseNumbers)
    .option("--retrials <LIST>", "for restart: the trials at each threshold", parseNumbers)
    .option(
      "--bias-fraction <SHARE>",
      "for biasing: the share of transitions made failures (default: 0.5)",
      parseNumber,
    )
    .option("--json", "print the result as JSON")
    .action(async (path: string, { measure, top, json, ...options }: Flags) => {
      const model = await readModel(path, { top });
      const result = await withProgress((progress) => estimate(model, measure, { ...options, ...progress }));
      printResult(result, json);
      if (!result.converged) process.exitCode = EXIT_NOT_CONVERGED;
    });
}
