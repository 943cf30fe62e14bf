import { once } from "node:events";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { LimitError } from "../../core/errors.js";
import { type Craft, CrashError, type Delivery, deliveryOf, failureOf, type Order, type Reply } from "../orders.js";
import { hasSpaceForThreads } from "./address-space.js";
import type { FromThread, ToThread } from "./messages.js";

/** The parent's flags, such as --inspect, would not suit a thread. V8's own code range would reserve 512 MB for each. */
const OPTIONS = { execArgv: [], resourceLimits: { codeRangeSizeMb: 64 } };

let startingCount = 0;

function startWorker(): Worker {
  if (!hasSpaceForThreads(startingCount + 1)) throw new LimitError("the limit on address space leaves no room for it");
  const main = new URL("./main.js", import.meta.url);
  if (!import.meta.url.endsWith(".ts")) return new Worker(main, OPTIONS);
  // When the sources are run unbuilt, as tests do, threads must run the same code and not an older build.
  const loader = pathToFileURL(
    createRequire(import.meta.url)
      .resolve("tsx/esm/api")
      .replace(/cjs$/, "mjs"),
  );
  const script = `import(${JSON.stringify(loader)}).then((tsx) => (tsx.register(), import(${JSON.stringify(main)})))`;
  return new Worker(script, { ...OPTIONS, eval: true });
}

/** A worker thread. It never keeps the process alive: whoever waits for it must. */
export class Thread {
  private readonly worker = startWorker();
  /** Rejects if the thread cannot start. */
  readonly started: Promise<unknown> = once(this.worker, "online");
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private orders = 0;
  private last: { craft: Craft; shared: string } | undefined;
  private death: Reply | undefined;

  constructor() {
    startingCount++;
    this.started.catch(() => {}).then(() => startingCount--);
    this.worker.on("message", ({ id, ...reply }: FromThread) => {
      this.waiting.get(id)?.(reply);
      this.waiting.delete(id);
    });
    this.worker.on("error", (error: NodeJS.ErrnoException) => {
      this.die(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? new CrashError("a thread ran out of memory") : error);
    });
    this.worker.on("exit", () => this.die(new CrashError("a thread ended before its work was done")));
    this.worker.unref();
  }

  get isAlive(): boolean {
    return this.death === undefined;
  }

  async perform(craft: Craft, { shared, ...order }: Order): Promise<Delivery> {
    if (this.death) return deliveryOf(this.death);
    const id = this.orders++;
    const isKnown = this.last?.craft === craft && this.last.shared === shared;
    this.send({ ...order, id, craftUrl: craft.url, shared: isKnown ? undefined : shared });
    this.last = { craft, shared };
    return deliveryOf(await new Promise((resolve) => this.waiting.set(id, resolve)));
  }

  /** Fails the orders under way at their next breath. The thread lives on, with its code already optimised. */
  cancel(): void {
    if (this.waiting.size > 0) this.send("cancel");
  }

  end(): void {
    void this.worker.terminate();
  }

  private send(message: ToThread): void {
    this.worker.postMessage(message);
  }

  private die(error: unknown): void {
    this.death ??= { failure: failureOf(error) };
    for (const resolve of this.waiting.values()) resolve(this.death);
    this.waiting.clear();
  }
}
