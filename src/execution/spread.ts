import type { Job } from "../core/job.js";
import { Dispatcher } from "./dispatcher.js";
import type { Work } from "./orders.js";
import { hireThreads } from "./threads/pool.js";

/** Where work runs. It never changes a result. */
export interface PlacementOptions {
  /** Threads to compute on, the calling one included. Default: one for each core. */
  threads?: number;
  /** A Redis URL, `redis://…` or `rediss://…`. The work goes to the `meantime worker`s of that queue. */
  queue?: string;
}

/** Each piece with its result, until the pieces or the job's time run out or the caller stops asking. */
export async function* spread<Piece, Item, Result>(
  work: Work<Piece, Item, Result>,
  job: Job,
  { threads, queue }: PlacementOptions,
): AsyncGenerator<[Piece, Result], void> {
  const workforce =
    queue === undefined
      ? hireThreads(work.craft, threads)
      : await (await import("./queue/caller.js")).hireWorkers(work.craft, queue, job.signal);
  const dispatcher = new Dispatcher(work, workforce);
  // A notebook's interrupt may end this frame without running its `finally`.
  job.signal.addEventListener("abort", dispatcher.stop);
  try {
    if (queue === undefined) dispatcher.workHere();
    for (;;) {
      job.signal.throwIfAborted();
      const finished = dispatcher.collect();
      if (finished) yield finished;
      else if (dispatcher.isDone || job.isOutOfTime) return;
      else await dispatcher.wait();
    }
  } finally {
    job.signal.removeEventListener("abort", dispatcher.stop);
    await dispatcher.stop();
  }
}
