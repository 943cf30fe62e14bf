import { InvalidArgumentError } from "commander";
import type { JobOptions } from "../src/core/job.js";
import { summaryOf } from "../src/display/displayable.js";

export const EXIT_BAD_INPUT = 2;
export const EXIT_NOT_CONVERGED = 3;

/** Parses a numeric flag. Its range is the library's to check. */
export function parseNumber(text: string): number {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

/** Prints a result as its readable summary, or as JSON, where infinities become the strings `Infinity` and `-Infinity`. */
export function printResult(result: object, asJson: boolean | undefined): void {
  const keepInfinity = (_: string, value: unknown) =>
    value === Infinity || value === -Infinity ? String(value) : value;
  console.log(asJson ? JSON.stringify(result, keepInfinity, 2) : summaryOf(result));
}

const CLEAR_LINE = "\r\x1b[K";

/** Runs a job with a progress line on standard error, if that is a terminal, and clears the line afterwards. */
export async function withProgress<Result>(run: (options: JobOptions) => Promise<Result>): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY) return run({});
  try {
    return await run({
      onProgress: ({ label, fraction, detail }) => {
        const line = `${label} ${Math.floor(100 * fraction)}%  ${detail}`;
        stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
      },
    });
  } finally {
    stderr.write(CLEAR_LINE);
  }
}
