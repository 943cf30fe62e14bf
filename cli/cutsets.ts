import { type Command, Option } from "commander";
import { checkWhole } from "../src/core/checks.js";
import { withReport } from "../src/display/displayable.js";
import { type CutSetsOptions, cutSets, describeCutSets, SETS_SHOWN } from "../src/exact/cut-sets/index.js";
import { type ReadModelOptions, readModel } from "../src/formats/model-file.js";
import { MODEL_HELP, parseNumber, printResult, timeLeft, topFlag, withProgress } from "./conventions.js";

const MOST_LISTED = 100_000;

interface Flags extends ReadModelOptions, Pick<CutSetsOptions, "by" | "time" | "timeLimit"> {
  list: number;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description("count the minimal cut sets of a fault tree, and list the first of them")
    .argument("<MODEL...>", MODEL_HELP)
    .option("--list <N>", "how many sets to list", parseNumber, SETS_SHOWN)
    .addOption(new Option("--by <KEY>", "what to list them by").choices(["order", "probability"]).default("order"))
    .option("--time <T>", "when probabilities are taken, for units with a life", parseNumber)
    .addOption(topFlag())
    .option("--time-limit <SECONDS>", "give up after this long", parseNumber)
    .option("--json", "print the result as JSON")
    .action(run);
}

async function run(paths: string[], { list, json, top, ...options }: Flags): Promise<void> {
  checkWhole("--list", list, 0, MOST_LISTED);
  const model = await readModel(paths, { top });
  const timeLimit = timeLeft(options.timeLimit);
  const found = await withProgress((progress) => cutSets(model, { ...options, timeLimit, ...progress }));
  const result = { count: found.count, sets: found.first(list), warnings: found.warnings };
  printResult(
    withReport(result, ({ sets }) => describeCutSets(model, found, sets, options.by)),
    json,
  );
}
