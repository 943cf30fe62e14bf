import { setTimeout as sleep } from "node:timers/promises";
import { threadId } from "node:worker_threads";
import { LimitError } from "../../src/core/errors.js";
import type { Craft } from "../../src/execution/orders.js";

export interface Nap {
  index: number;
  milliseconds: number;
  /** What goes wrong if a worker thread takes it. */
  fault?: "throw" | "exit";
  /** Set to 1 when a worker thread begins it, and to 2 when that thread is told to stop. */
  state?: Int32Array;
}

/** Work that takes time and no processor, and tells where it was done. */
export const craft: Craft<Nap, { index: number; threadId: number }> = {
  name: "naps",
  url: import.meta.url,
  prepare:
    () =>
    async ({ index, milliseconds, fault, state }, { signal }) => {
      if (fault === "throw") throw new LimitError("too sleepy");
      if (fault === "exit") process.exit();
      if (state) Atomics.store(state, 0, 1);
      if (state) signal.addEventListener("abort", () => Atomics.store(state, 0, 2));
      await sleep(milliseconds, undefined, { signal });
      return { index, threadId };
    },
  loadChecks: () => Promise.reject(new Error("naps do not go over a queue")),
};
