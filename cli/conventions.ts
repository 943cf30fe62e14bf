import { access, constants } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import type { JobOptions, Progress } from "../src/core/job.js";
import { printableJson } from "../src/core/printable.js";
import { summaryOf } from "../src/display/displayable.js";
import { progressBundle } from "../src/display/progress.js";
import { inFile } from "../src/formats/files.js";

export const EXIT_CELL_FAILED = 1;
export const EXIT_BAD_INPUT = 2;
export const EXIT_NOT_CONVERGED = 3;
export const EXIT_INTERRUPTED = 130;

export const MODEL_HELP = "a model in JSON, Galileo or Open-PSA XML (one file or several), or - for standard input";

export const topFlag = (): Option =>
  new Option("--top <GATE>", "the gate of an Open-PSA or Galileo file to take as the top event");

/** Parses a numeric flag. Its range is the library's to check. */
export function parseNumber(text: string): number {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

const LEAST_SECONDS_LEFT = 0.25;

/** What is left of `--time-limit` once the command has started and read its files, which for a huge model takes long. */
export function timeLeft(limit: number | undefined): number | undefined {
  return limit && Math.max(Math.min(limit, LEAST_SECONDS_LEFT), limit - process.uptime());
}

/** For use before the work, so that a slip in an output's name does not waste it. */
export function checkWritable(path: string): Promise<void> {
  return inFile(path, () => access(dirname(resolve(path)), constants.W_OK));
}

/** Prints a result as its readable summary, or as JSON, where infinities become the strings `Infinity` and `-Infinity`. */
export function printResult(result: object, asJson: boolean | undefined): void {
  const keepInfinity = (_: string, value: unknown) =>
    value === Infinity || value === -Infinity ? String(value) : value;
  console.log(asJson ? printableJson(JSON.stringify(result, keepInfinity, 2)) : summaryOf(result));
}

/** What replaces a terminal's last line with a job's progress, or with nothing. */
export function progressLine(progress?: Progress): string {
  const line = progress ? String(progressBundle(progress)["text/plain"]) : "";
  return `\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`;
}

/** Runs a job with a progress line on standard error, if that is a terminal, and clears the line afterwards. */
export async function withProgress<Result>(run: (options: JobOptions) => Promise<Result>): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY) return run({});
  try {
    return await run({ onProgress: (progress) => stderr.write(progressLine(progress)) });
  } finally {
    stderr.write(progressLine());
  }
}
