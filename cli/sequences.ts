import type { Command } from "commander";
import { withReport } from "../src/display/displayable.js";
import { describeSequences, type SequencesOptions, sequences } from "../src/exact/sequences.js";
import { readEventTrees } from "../src/formats/event-tree-file.js";
import { checkWritable, parseNumber, printResult, timeLeft, withProgress } from "./conventions.js";

interface Flags extends Pick<SequencesOptions, "time" | "timeLimit"> {
  plot?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description("find the exact probability of each sequence of a model's event trees")
    .argument("<MODEL...>", "the Open-PSA files of one model, or - for standard input")
    .option("--time <T>", "when probabilities are taken, for units with a life", parseNumber)
    .option("--plot <FILE>", "also draw the trees, as .svg, .png or .json")
    .option("--time-limit <SECONDS>", "give up after this long", parseNumber)
    .option("--json", "print the result as JSON")
    .action(run);
}

async function run(files: string[], { plot, json, ...options }: Flags): Promise<void> {
  if (plot !== undefined) await checkWritable(plot);
  const trees = await readEventTrees(files);
  const timeLimit = timeLeft(options.timeLimit);
  const result = await withProgress((progress) => sequences(trees, { ...options, timeLimit, ...progress }));
  const { paths: _, ...shown } = result;
  printResult(withReport(shown, describeSequences), json);
  if (plot === undefined) return;
  const { eventTreePlot } = await import("../src/plot/event-tree.js");
  await eventTreePlot(result).save(plot);
}
