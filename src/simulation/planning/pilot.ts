import type { Job } from "../../core/job.js";
import type { CompiledModel } from "../../model/compile.js";
import { BatchRunner } from "../batch.js";
import { emptyTally, mergeTally, type Tally } from "../scoring/tally.js";
import type { Plan } from "./plan.js";

export interface PilotBudget {
  /** The effort of one batch. */
  effort: number;
  /** Further batches run until this holds, or until they reach `mostEffort` in all. */
  isEnough: (tally: Tally) => boolean;
  mostEffort: number;
}

/** Short runs that inform a plan. They are sized in events, not seconds, so one seed always leads to the same plan. */
export class Pilot {
  events = 0;
  effort = 0;
  private runs = 0;

  constructor(
    readonly model: CompiledModel,
    readonly seed: number,
    readonly job: Job,
    private readonly stream: string,
    /** No run takes more effort than this, whatever its own budget. */
    private readonly ceiling: number,
  ) {}

  async run(plan: Plan, budget: PilotBudget): Promise<Tally> {
    if (this.job.isOutOfTime) return emptyTally();
    const { effort, isEnough } = budget;
    const mostEffort = Math.min(budget.mostEffort, this.ceiling);
    const stream = `${this.stream} ${this.runs++}`;
    const task = { plan, seed: this.seed, stream, batchEffort: effort, replicationLimit: mostEffort };
    const runner = new BatchRunner(this.model, task);
    const total = emptyTally();
    for (let index = 0; index === 0 || (total.effort < mostEffort && !total.stuck && !isEnough(total)); index++) {
      const batch = await runner.run(index, this.job);
      if (!batch) break;
      mergeTally(total, batch);
      this.job.report(() => ({ fraction: 0, detail: "pilot runs" }));
    }
    this.events += total.events;
    this.effort += total.effort;
    return total;
  }
}
