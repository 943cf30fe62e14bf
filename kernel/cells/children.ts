// A child process that inherits our streams would write past the notebook, to the terminal that started the kernel.
import childProcess, { type ChildProcess } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isRow } from "../../src/display/values.js";
import type { StreamName } from "./events.js";
import { MOST_PRINTED, type OutputQueue } from "./output.js";
import { replace, type Undo } from "./replace.js";

type Start = (...args: unknown[]) => unknown;

const STREAMS = [undefined, "stdout", "stderr"] as const;

/** Which of our streams an entry of the `stdio` option names. */
function streamOf(entry: unknown, position: number): StreamName | undefined {
  const descriptor = entry === "inherit" ? position : isRow(entry) ? entry.fd : entry;
  return position > 0 && typeof descriptor === "number" ? STREAMS[descriptor] : undefined;
}

const entriesOf = (stdio: unknown): unknown[] => (Array.isArray(stdio) ? stdio : [stdio, stdio, stdio]);

/** Shows what a running child writes to the pipe at a position of its `stdio`. */
export function relay(child: ChildProcess, position: number, name: StreamName, output: OutputQueue): void {
  const pipe = child.stdio?.[position] as NodeJS.ReadableStream | null | undefined;
  pipe?.setEncoding("utf8").on("data", (text: string) => output.write(name, text));
}

/** Every function that starts a child without waiting for it comes to this method. */
function relayingSpawn(spawn: Start, output: () => OutputQueue): Start {
  return function (this: ChildProcess, options) {
    const entries = entriesOf((options as { stdio?: unknown }).stdio);
    const names = entries.map(streamOf);
    if (!names.some(Boolean)) return spawn.call(this, options);
    const stdio = entries.map((entry, position) => (names[position] ? "pipe" : entry));
    const result = spawn.call(this, { ...(options as object), stdio });
    for (const [position, name] of names.entries()) if (name) relay(this, position, name, output());
    return result;
  };
}

/** These get files and not pipes, which would change what they return and limit its size. */
function relayingWait(run: Start, output: () => OutputQueue): Start {
  return (...args) => {
    const options = args.findLast(isRow);
    const entries = entriesOf(options?.stdio);
    const names = entries.map(streamOf);
    if (!names.some(Boolean)) return run(...args);
    const folder = mkdtempSync(join(tmpdir(), "meantime-"));
    const files = new Map((["stdout", "stderr"] as const).map((name) => [name, openSync(join(folder, name), "a")]));
    const stdio = names.map((name, position) => (name ? files.get(name) : entries[position]));
    try {
      return run(...args.map((arg) => (arg === options ? { ...options, stdio } : arg)));
    } finally {
      for (const [name, file] of files) {
        closeSync(file);
        output().write(name, startOf(join(folder, name)));
      }
      rmSync(folder, { recursive: true, force: true });
    }
  };
}

/** Enough of a file to pass what a cell may print, at up to three bytes to a character. */
function startOf(path: string): string {
  truncateSync(path, Math.min(statSync(path).size, 3 * MOST_PRINTED + 1));
  return readFileSync(path, "utf8");
}

/** Sends what children write to our streams to the cell that started them. */
export function relayChildren(output: () => OutputQueue): Undo[] {
  const prototype = childProcess.ChildProcess.prototype as unknown as { spawn: Start };
  return [
    replace(prototype, "spawn", relayingSpawn(prototype.spawn, output)),
    ...(["spawnSync", "execSync", "execFileSync"] as const).map((name) =>
      replace(childProcess, name, relayingWait(childProcess[name] as Start, output)),
    ),
  ];
}
