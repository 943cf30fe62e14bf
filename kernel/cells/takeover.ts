import { Console } from "node:console";
import { syncBuiltinESMExports } from "node:module";
import { Writable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { relayChildren } from "./children.js";
import type { StreamName } from "./events.js";
import { refusingInput } from "./input.js";
import type { Origins } from "./origins.js";
import type { OutputQueue } from "./output.js";
import { replace, type Undo } from "./replace.js";
import type { Tracebacks } from "./tracebacks.js";

/** Deep enough to reach a cell's frame from inside the library. */
const STACK_DEPTH = 60;

/** A `write` with no buffer and no state, so an interrupt in the middle of one leaves nothing stuck. */
function writerTo(output: () => OutputQueue, name: StreamName) {
  const decoder = new StringDecoder();
  return (chunk: string | Uint8Array, ...rest: unknown[]) => {
    output().write(name, typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)));
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
}

/** Gives the process's console, streams, timers, stack traces and stray errors to a session. Returns what gives them back. */
export function takeOverProcess(
  origins: Origins<OutputQueue>,
  tracebacks: Tracebacks,
  onStray: (error: unknown) => void,
): Undo {
  const output = () => origins.current;
  const [stdout, stderr] = (["stdout", "stderr"] as const).map((name) =>
    Object.assign(new Writable(), { write: writerTo(output, name) }),
  );
  const refuseExit = () => {
    throw new Error("process.exit() would end the kernel; throw an error to stop a cell");
  };
  const undo = [
    replace(process.stdout, "write", stdout.write),
    replace(process.stderr, "write", stderr.write),
    replace(process, "stdin", refusingInput()),
    replace(globalThis, "console", new Console({ stdout, stderr, colorMode: false, ignoreErrors: false })),
    replace(process, "exit", refuseExit),
    replace(Error, "prepareStackTrace", tracebacks.prepareStackTrace),
    replace(Error, "stackTraceLimit", STACK_DEPTH),
    ...relayChildren(output),
    ...origins.follow(),
  ];
  syncBuiltinESMExports();
  process.on("uncaughtException", onStray).on("unhandledRejection", onStray);
  return () => {
    process.off("uncaughtException", onStray).off("unhandledRejection", onStray);
    for (const restore of undo) restore();
    syncBuiltinESMExports();
  };
}
