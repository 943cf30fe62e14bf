import { Console } from "node:console";
import { Writable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import type { OutputQueue } from "./output.js";
import type { Tracebacks } from "./tracebacks.js";

/** Deep enough to reach a cell's frame from inside the library. */
const STACK_DEPTH = 60;

function replace<Owner extends object>(owner: Owner, key: keyof Owner, value: unknown): () => void {
  const before = owner[key];
  Reflect.set(owner, key, value);
  return () => Reflect.set(owner, key, before);
}

/** A `write` with no buffer and no state, so an interrupt in the middle of one leaves nothing stuck. */
function writerTo(output: OutputQueue, name: "stdout" | "stderr") {
  const decoder = new StringDecoder();
  return (chunk: string | Uint8Array, ...rest: unknown[]) => {
    output.write(name, typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)));
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
}

/** Gives the process's console, streams, stack traces and stray errors to a session. Returns what gives them back. */
export function takeOverProcess(
  output: OutputQueue,
  tracebacks: Tracebacks,
  onStray: (error: unknown) => void,
): () => void {
  const [stdout, stderr] = (["stdout", "stderr"] as const).map((name) =>
    Object.assign(new Writable(), { write: writerTo(output, name) }),
  );
  const refuseExit = () => {
    throw new Error("process.exit() would end the kernel; throw an error to stop a cell");
  };
  const undo = [
    replace(process.stdout, "write", stdout.write),
    replace(process.stderr, "write", stderr.write),
    replace(globalThis, "console", new Console({ stdout, stderr, colorMode: false, ignoreErrors: false })),
    replace(process, "exit", refuseExit),
    replace(Error, "prepareStackTrace", tracebacks.prepareStackTrace),
    replace(Error, "stackTraceLimit", STACK_DEPTH),
  ];
  process.on("uncaughtException", onStray).on("unhandledRejection", onStray);
  return () => {
    process.off("uncaughtException", onStray).off("unhandledRejection", onStray);
    for (const restore of undo) restore();
  };
}
