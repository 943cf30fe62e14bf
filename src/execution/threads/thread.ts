import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { LimitError } from "../../core/errors.js";
import { type Craft, type Delivery, deliveryOf, failureOf, type Order, type Reply } from "../orders.js";
import type { FromThread, ToThread } from "./messages.js";

function startWorker(): Worker {
  const main = new URL("./main.js", import.meta.url);
  // The parent's flags, such as --eval or --inspect, would not suit a thread.
  if (!import.meta.url.endsWith(".ts")) return new Worker(main, { execArgv: [] });
  // When the sources are run unbuilt, as tests do, threads must run the same code and not an older build.
  const loader = pathToFileURL(
    createRequire(import.meta.url)
      .resolve("tsx/esm/api")
      .replace(/cjs$/, "mjs"),
  );
  const script = `import(${JSON.stringify(loader)}).then((tsx) => (tsx.register(), import(${JSON.stringify(main)})))`;
  return new Worker(script, { eval: true, execArgv: [] });
}

/** A worker thread. It never keeps the process alive: whoever waits for it must. */
export class Thread {
  private readonly worker = startWorker();
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private orders = 0;
  private last: { craft: Craft; shared: string } | undefined;
  private death: Reply | undefined;

  constructor() {
    this.worker.on("message", ({ id, ...reply }: FromThread) => {
      this.waiting.get(id)?.(reply);
      this.waiting.delete(id);
    });
    this.worker.on("error", (error: NodeJS.ErrnoException) => {
      this.die(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? new LimitError("a thread ran out of memory") : error);
    });
    this.worker.on("exit", () => this.die(new Error("a thread ended before its work was done")));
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
