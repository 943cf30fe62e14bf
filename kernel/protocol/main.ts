// What Jupyter starts: `node main.js CONNECTION_FILE`.
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { emptyStandardInput } from "../cells/input.js";
import { CompilerThread } from "../compiler/thread.js";
import { Remote, serve } from "../remote.js";
import type { MainThread, ServerThread } from "./threads.js";

// Bound now, because the session takes these over.
const exit = process.exit.bind(process);
const log = process.stderr.write.bind(process.stderr);

emptyStandardInput();
const connection: unknown = JSON.parse(readFileSync(process.argv[2], "utf8"));
const folder = process.cwd();
// It takes the longest to start, so it goes first.
const compiler = new CompilerThread(folder);
const worker = new Worker(new URL("./server.js", import.meta.url), { workerData: connection, stderr: true });
const server = new Remote<ServerThread>(worker);
worker.stderr.on("data", (text) => log(text));
worker.on("error", (error) => log(`The kernel has stopped: ${error.stack}\n`));
worker.on("exit", exit);

const session = import("../cells/session.js").then(({ Session }) => {
  server.tell("ready");
  return new Session(folder, compiler, (event, cell) => server.tell("event", event, cell));
});

const interrupt = async () => (await session).interrupt();
process.on("SIGINT", interrupt);
serve<MainThread>(worker, {
  execute: async (code, label, id) => (await session).execute(code, label, id),
  complete: (code, position) => compiler.call("complete", code, position),
  inspect: (code, position) => compiler.call("inspect", code, position),
  completeness: (code) => compiler.call("completeness", code),
  interrupt,
});
