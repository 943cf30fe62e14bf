import { fstatSync, writeFileSync } from "node:fs";
import { printable } from "../src/core/printable.js";
import { causeOfFileError } from "../src/formats/files.js";
import { EXIT_BAD_INPUT } from "./conventions.js";

/** Makes sure that output which did not all arrive never passes for complete. */
export function guardStandardOutput(): void {
  const { stdout } = process;
  let fault: NodeJS.ErrnoException | undefined;
  stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe early.
    if (error.code !== "EPIPE") fault ??= error;
    process.exit();
  });
  // Node 22 stops resolving symbolic links after a plain stat of a pipe, which breaks later imports of linked packages.
  const status = fstatSync(stdout.fd, { bigint: true });
  if (!stdout.isTTY && !status.isFIFO() && !status.isSocket()) {
    // Node writes to a file once, and takes a short write for success. The job goes on, as it may have files to save.
    stdout._write = (chunk, _encoding, done) => {
      try {
        if (!fault) writeFileSync(stdout.fd, chunk);
      } catch (error) {
        fault = error as NodeJS.ErrnoException;
      }
      done();
    };
  }
  process.on("exit", () => {
    if (!fault) return;
    printError(`standard output is incomplete: ${causeOfFileError(fault)}`);
    process.exitCode = EXIT_BAD_INPUT;
  });
}

export function printError(message: string): void {
  console.error(`error: ${printable(message)}`);
}
