import type { Job } from "../core/job.js";
import type { CompiledModel } from "../model/compile.js";
import { BatchRunner } from "../simulation/batch.js";
import type { Task } from "../simulation/plan.js";
import type { Tally } from "../simulation/tally.js";

/** Where batches run. It never changes a result. */
export interface PlacementOptions {
  /** Threads to simulate on. Default: one for each core. */
  threads?: number;
}

export const PLACEMENT_OPTION_NAMES = ["threads"] as const;

/** A task's batches in index order, until the caller stops asking or the job's time runs out. */
export async function* batchesOf(
  model: CompiledModel,
  task: Task,
  job: Job,
  _placement: PlacementOptions,
): AsyncGenerator<Tally, void> {
  const runner = new BatchRunner(model, task);
  for (let index = 0; ; index++) {
    const batch = await runner.run(index, job);
    if (!batch) return;
    yield batch;
  }
}
