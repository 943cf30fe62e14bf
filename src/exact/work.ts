import { LimitError } from "../core/errors.js";
import type { Job } from "../core/job.js";

/** A long computation that pauses now and then, to yield the number of steps taken since its last pause. */
export type Work<Result> = Generator<number, Result, void>;

/** A step is about the cost of one node of a decision diagram, and these take about a second. */
export const QUICK_STEPS = 3_000_000;
export const STEPS_BETWEEN_PAUSES = 20_000;
/** What one round of a loop of plain arithmetic counts for. */
export const LIGHT_STEP = 0.1;

/** Runs work to its end under a job's signal and time limit. */
export async function perform<Result>(work: Work<Result>, job: Job, stepLimit = Infinity): Promise<Result> {
  let steps = 0;
  let nextBreath = 0;
  for (let pause = work.next(); ; pause = work.next()) {
    if (pause.done) return pause.value;
    steps += pause.value;
    if (steps > stepLimit) throw new LimitError(`solving the tree takes more than ${stepLimit} steps`);
    if (steps < nextBreath) continue;
    nextBreath = steps + STEPS_BETWEEN_PAUSES;
    await job.breathe();
    if (job.isOutOfTime) throw new LimitError(`the time limit ran out after ${Math.round(steps)} steps on the tree`);
    // The total is not known in advance, so the bar only ever approaches its end.
    job.report(() => ({ fraction: steps / (steps + 4 * QUICK_STEPS), detail: `${Math.round(steps)} steps` }));
  }
}

/** Work that is abandoned, with no result, once it has taken too many steps. */
export function* within<Result>(stepLimit: number, work: Work<Result>): Work<Result | undefined> {
  for (let steps = 0; steps <= stepLimit; ) {
    const pause = work.next();
    if (pause.done) return pause.value;
    steps += pause.value;
    yield pause.value;
  }
  return undefined;
}
