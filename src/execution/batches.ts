import type { Job } from "../core/job.js";
import { type CompiledModel, compileModel } from "../model/compile.js";
import { BatchRunner } from "../simulation/batch.js";
import type { Task } from "../simulation/planning/plan.js";
import type { Tally } from "../simulation/scoring/tally.js";
import { decode, encode } from "./encoding.js";
import type { Craft, Work } from "./orders.js";
import { type PlacementOptions, spread } from "./spread.js";

/** Batches by index. What they share is the model and the task. */
export const craft: Craft<number, Tally> = {
  name: "batches",
  url: import.meta.url,
  prepare(shared) {
    const { model, task } = decode(shared) as { model: unknown; task: Task };
    const runner = new BatchRunner(compileModel(model), task);
    // An order has no time limit: its sender cancels it.
    return (index, job) => runner.run(index, job) as Promise<Tally>;
  },
  loadChecks: () => import("./queue/batch-checks.js"),
};

/** A task's batches in index order, until the caller stops asking or the job's time runs out. */
export async function* batchesOf(
  model: CompiledModel,
  task: Task,
  job: Job,
  placement: PlacementOptions,
): AsyncGenerator<Tally, void> {
  // Even setting up takes long on a huge model.
  if (job.isOutOfTime) return;
  let runner: BatchRunner | undefined;
  let next = 0;
  const work: Work<number, number, Tally> = {
    craft,
    shared: () => encode({ model: model.source, task }),
    pieces: { next: () => ({ value: next++ }) },
    itemOf: (index) => index,
    doHere(index, stop) {
      runner ??= new BatchRunner(model, task);
      return runner.run(index, {
        breathe: () => job.breathe(),
        get isOutOfTime() {
          return stop.aborted || job.isOutOfTime;
        },
      });
    },
    keepsOrder: true,
  };
  for await (const [, batch] of spread(work, job, placement)) yield batch;
}
