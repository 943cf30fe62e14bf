import { LimitError } from "../core/errors.js";
import type { Job } from "../core/job.js";
import type { ExactQuestion } from "./types.js";
import { perform, QUICK_STEPS, type Work } from "./work.js";

/** Steps for quadrature and renewal equations, which unlike a diagram have no size to bound them. */
const MOST_STEPS = 300_000_000;

/** Runs the pieces of work on one question under one limit of steps. */
export class Budget {
  private spent = 0;

  constructor(private readonly question: Pick<ExactQuestion, "job" | "onlyIfQuick">) {}

  get job(): Job {
    return this.question.job;
  }

  /** `task` is what a refusal says has taken too long. */
  run<Result>(task: string, work: Work<Result>, mostSteps = MOST_STEPS): Promise<Result> {
    const { job, onlyIfQuick } = this.question;
    return perform(this.counted(task, work, onlyIfQuick ? QUICK_STEPS : mostSteps), job);
  }

  private *counted<Result>(task: string, work: Work<Result>, limit: number): Work<Result> {
    for (let pause = work.next(); ; pause = work.next()) {
      if (pause.done) return pause.value;
      this.spent += pause.value;
      if (this.spent > limit) throw new LimitError(`${task} takes more than ${limit} steps`);
      yield pause.value;
    }
  }
}
