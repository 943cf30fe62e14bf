import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { readSubject } from "../src/analysis/read-subject.js";
import { troublesOf } from "../src/analysis/sweep/describe.js";
import { SWEEP_MEASURES } from "../src/analysis/sweep/measures.js";
import { recordedSweep } from "../src/analysis/sweep/sweep.js";
import type { Grid, SweepOptions, SweepResult } from "../src/analysis/sweep/types.js";
import { InputError } from "../src/core/errors.js";
import { summaryOf } from "../src/display/displayable.js";
import { formatOf, rowsToCsv, rowsToJson, writeRows } from "../src/formats/rows-file.js";
import { favourShortRuns } from "./compiler-flags.js";
import {
  checkWritable,
  EXIT_INTERRUPTED,
  EXIT_NOT_CONVERGED,
  MODEL_HELP,
  timeLeft,
  withProgress,
} from "./conventions.js";
import { addEstimateFlags } from "./simulation-flags.js";
import { addAxis } from "./vary.js";

interface Flags extends Omit<SweepOptions, "store"> {
  vary: Grid;
  top?: string;
  output?: string;
  store?: string | false;
  json?: boolean;
}

function addMeasures(text: string, earlier: string[] = []): string[] {
  const measures = text.split(",");
  if (measures.every((name) => SWEEP_MEASURES.some((known) => known === name))) return [...earlier, ...measures];
  throw new InvalidArgumentError(`Allowed choices are ${SWEEP_MEASURES.join(", ")}.`);
}

export function define(command: Command): void {
  command
    .description("measure a model at every combination of some parameters' values")
    .argument("<MODEL...>", `${MODEL_HELP}; or a Markov chain in JSON`)
    .requiredOption(
      "--vary <PATH=VALUES>",
      "such as crews.count=1,2,3, failsWhen.k=2..5 or pump.life.rate=1e-4..1e-3:5:log; repeatable",
      addAxis,
    )
    .requiredOption("--measure <MEASURES>", `any of ${SWEEP_MEASURES.join(", ")}; repeatable`, addMeasures);
  addEstimateFlags(command)
    .option("--common-random-numbers", "give every point the same seed")
    .option("-o, --output <FILE>", "write the rows to a .csv or .json file (default: CSV on standard output)")
    .option("--store <FILE>", "keep finished rows here, to resume from (default: the output's name with .store added)")
    .option("--no-store", "keep no store")
    .option("--keep-old-rows", "take the store's rows from another version, rather than compute them again")
    .option("--json", "print the rows as JSON")
    .action(run);
}

async function run(paths: string[], { vary: grid, top, output, json, ...flags }: Flags): Promise<void> {
  const model = await readSubject(paths, { top });
  const store = flags.store === false ? undefined : (flags.store ?? (output && `${output}.store`));
  if (output !== undefined) await checkOutput(output, [...paths, store]);
  favourShortRuns();
  const interruption = new AbortController();
  process.once("SIGINT", () => interruption.abort());
  const options = { ...flags, grid, store, timeLimit: timeLeft(flags.timeLimit), signal: interruption.signal };
  try {
    const { rows, seed } = await withProgress((progress) =>
      recordedSweep(model, { ...options, ...progress }, console.error),
    );
    // One cause for every row is a fault of the command.
    if (rows.every(({ error }) => error && error === rows[0].error) && flags.timeLimit === undefined) {
      throw new InputError(String(rows[0].error));
    }
    if (output !== undefined) await writeRows(output, rows);
    if (output !== undefined && !json) console.log(`${summaryOf(rows)}\n\nWrote ${output}`);
    else await printRows(rows, json, flags.seed === undefined ? [`seed ${seed}`] : []);
    if (!rows.every((row) => row.converged)) process.exitCode = EXIT_NOT_CONVERGED;
  } catch (error) {
    if (!interruption.signal.aborted) throw error;
    console.error(store ? `Interrupted. The same command resumes from ${store}.` : "Interrupted.");
    process.exitCode = EXIT_INTERRUPTED;
  }
}

async function checkOutput(output: string, inputs: (string | undefined)[]): Promise<void> {
  formatOf(output);
  if (inputs.some((input) => input && resolve(input) === resolve(output))) {
    throw new InputError(`${output}: the output would replace the model or the store`);
  }
  await checkWritable(output);
}

async function printRows(rows: SweepResult[], asJson: boolean | undefined, remarks: string[]): Promise<void> {
  process.stdout.write(asJson ? rowsToJson(rows) : await rowsToCsv(rows));
  for (const remark of [...remarks, ...troublesOf(rows)]) console.error(remark);
}
