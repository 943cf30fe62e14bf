import { basename, dirname, extname } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { emptyStandardInput } from "../kernel/cells/input.js";
import { executeNotebook, type RunOptions } from "../kernel/notebook/execute.js";
import type { Notebook } from "../kernel/notebook/format.js";
import { toIpynb } from "../kernel/notebook/ipynb.js";
import { checkOutputSize } from "../kernel/notebook/limits.js";
import { plainTextOf } from "../kernel/notebook/plain.js";
import { readNotebook } from "../kernel/notebook/read.js";
import { InputError } from "../src/core/errors.js";
import { writeText } from "../src/formats/files.js";
import { checkWritable, EXIT_CELL_FAILED, progressLine } from "./conventions.js";

const MOST_ECHOED_LINES = 60;

interface Flags {
  output?: string[];
  parameter?: Map<string, string>;
  quiet?: boolean;
  hideCode?: boolean;
}

function addOutput(path: string, earlier: string[] = []): string[] {
  if (!/\.(ipynb|html)$/i.test(path)) throw new InvalidArgumentError("It must end in .ipynb or .html.");
  return [...earlier, path];
}

function addParameter(text: string, earlier = new Map<string, string>()): Map<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("It must be name=value.");
  return earlier.set(name, value);
}

function shortened(text: string): string {
  const lines = text.split("\n");
  const left = lines.length - MOST_ECHOED_LINES;
  return left > 1 ? [...lines.slice(0, MOST_ECHOED_LINES), `… ${left} more lines`].join("\n") : text;
}

/** The streams are bound now, because cells take them over. */
function echoing({ quiet }: Flags): RunOptions {
  const { stdout, stderr } = process;
  const [print, warn] = [stdout.write.bind(stdout), stderr.write.bind(stderr)];
  return {
    onOutputs(outputs) {
      for (const output of quiet ? [] : outputs) {
        if (output.output_type === "error") continue;
        const write = output.output_type === "stream" && output.name === "stderr" ? warn : print;
        write(`${shortened(plainTextOf(output))}\n\n`);
      }
    },
    onProgress(progress) {
      if (stderr.isTTY) warn(progressLine(progress));
    },
  };
}

async function render(notebook: Notebook, source: string, target: string, { hideCode }: Flags): Promise<string> {
  if (extname(target).toLowerCase() === ".ipynb") return toIpynb(notebook);
  const { toHtml } = await import("../kernel/notebook/html.js");
  return toHtml(notebook, basename(source, extname(source)), dirname(source), { hideCode });
}

/** Timers and sockets that cells left open would keep the process alive. */
function exitOnceFlushed(): void {
  setImmediate(() => process.stdout.write("", () => process.stderr.write("", () => process.exit())));
}

async function run(path: string, flags: Flags): Promise<void> {
  const { output: targets = [], parameter: parameters } = flags;
  // The files are still wanted when a reader such as `head` has seen enough.
  process.stdout.removeAllListeners("error").on("error", () => {});
  if (flags.hideCode && !targets.some((target) => /\.html$/i.test(target))) {
    throw new InputError("--hide-code needs an --output that ends in .html");
  }
  const original = await readNotebook(path);
  for (const target of targets) await checkWritable(target);
  emptyStandardInput();
  const { notebook, failed } = await executeNotebook(original, {
    folder: dirname(path),
    parameters,
    ...echoing(flags),
  });
  if (failed) {
    const { position, cell, failure } = failed;
    const traceback = plainTextOf({ output_type: "error", ...failure });
    console.error(`error: ${path}: cell ${position} (In[${cell.execution_count}]) failed\n${traceback}`);
    process.exitCode = EXIT_CELL_FAILED;
  }
  if (targets.length > 0) checkOutputSize(notebook.cells);
  for (const target of targets) {
    await writeText(target, await render(notebook, path, target, flags));
    console.log(`Wrote ${target}${failed ? ", with the outputs so far" : ""}`);
  }
}

export function define(command: Command): void {
  command
    .description("run a notebook with Node alone, and print its outputs")
    .argument("<NOTEBOOK>", "an .ipynb file; its cells run in its folder")
    .option(
      "-o, --output <FILE>",
      "write the notebook with its outputs, as .ipynb or self-contained .html; repeatable",
      addOutput,
    )
    .option(
      "-p, --parameter <NAME=VALUE>",
      'override a variable of the cell tagged "parameters"; repeatable',
      addParameter,
    )
    .option("--hide-code", "leave the code out of the .html output, for a report")
    .option("-q, --quiet", "do not print the cells' outputs")
    .action((path: string, flags: Flags) => run(path, flags).finally(exitOnceFlushed));
}
