// What a worker thread runs: orders, one after another.
import { parentPort } from "node:worker_threads";
import { runJob } from "../../core/job.js";
import { type Craft, type Delivery, failureOf } from "../orders.js";
import type { FromThread, OrderMessage, ToThread } from "./messages.js";

let cancellation = new AbortController();
let backlog = Promise.resolve();
let setting: { shared: string; doItem?: ReturnType<Craft["prepare"]> };

async function perform({ craftUrl, shared, items, seconds }: OrderMessage, signal: AbortSignal): Promise<Delivery> {
  if (shared !== undefined) setting = { shared };
  signal.throwIfAborted();
  setting.doItem ??= ((await import(craftUrl)).craft as Craft).prepare(setting.shared);
  const { doItem } = setting;
  return runJob("order", { signal }, async (job) => {
    const results: unknown[] = [];
    for (const item of items) {
      results.push(await doItem(item as never, job));
      if (job.seconds >= seconds) break;
      await job.breathe();
    }
    return { results, seconds: job.seconds };
  });
}

parentPort?.on("message", (message: ToThread) => {
  if (message === "cancel") {
    cancellation.abort();
    cancellation = new AbortController();
    return;
  }
  const { signal } = cancellation;
  backlog = backlog.then(async () => {
    const reply = await perform(message, signal).then(
      (delivery) => ({ delivery }),
      (error) => ({ failure: failureOf(error) }),
    );
    parentPort?.postMessage({ id: message.id, ...reply } satisfies FromThread);
  });
});
