import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { runSettingsOf } from "../src/analysis/options.js";
import { craft as points } from "../src/analysis/sweep/question.js";
import { craft as draws } from "../src/analysis/uncertainty/batch.js";
import { InputError } from "../src/core/errors.js";
import { printable } from "../src/core/printable.js";
import { craft as batches } from "../src/execution/batches.js";
import { EXIT_BAD_INPUT, parseNumber } from "./conventions.js";
import { printError } from "./output.js";

export function define(command: Command): void {
  command
    .description("lend this machine's cores to the sweeps and estimates of a queue, until interrupted")
    .requiredOption("--queue <URL>", "a Redis server: redis://… or rediss://…")
    .option("--threads <N>", "threads to simulate on (default: one for each core)", parseNumber)
    .action(run);
}

async function run({ queue, threads = availableParallelism() }: { queue: string; threads?: number }): Promise<void> {
  runSettingsOf({ threads });
  const { serveQueue } = await import("../src/execution/queue/worker.js");
  const ending = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => ending.abort());
  const log = (line: string) => console.error(printable(line));
  await serveQueue(queue, { crafts: [batches, points, draws], threads, signal: ending.signal, log }).catch((error) => {
    if (error === ending.signal.reason) return;
    if (!(error instanceof InputError)) throw error;
    printError(error.message);
    process.exitCode = EXIT_BAD_INPUT;
  });
  // With Redis away, BullMQ would go on waiting for it.
  process.exit();
}
