import type { Job } from "../core/job.js";
import type { CompiledModel } from "../model/compile.js";
import { CrudeSampler } from "./crude.js";
import { Engine } from "./engine/engine.js";
import { TwistingSampler } from "./fleet/sampler.js";
import { BiasingSampler } from "./forced/biasing.js";
import { ForcingSampler } from "./forced/forcing.js";
import { GuidedSampler } from "./guided/sampler.js";
import type { SamplerSettings, Task } from "./planning/plan.js";
import { RestartSampler } from "./restart/sampler.js";
import type { Sampler } from "./sampler.js";
import { Replication } from "./scoring/replication.js";
import type { Tally } from "./scoring/tally.js";

/** The effort after which a batch that is still running lets its caller breathe: some tens of milliseconds. */
const EFFORT_BETWEEN_PAUSES = 2 ** 18;

/** Runs batches of one task. Each depends only on the model, the task and its index, not on those run before. */
export class BatchRunner {
  private readonly engine: Engine;
  private readonly replication: Replication;
  private readonly sampler: Sampler;
  private isInReplication = false;
  private replicationStart = 0;
  private batchStart = 0;
  private restarts = 0;

  constructor(
    model: CompiledModel,
    private readonly task: Task,
  ) {
    this.engine = new Engine(model);
    this.replication = new Replication(this.engine, task.plan);
    this.sampler = createSampler(this.replication, task.plan.sampler);
  }

  /** Resolves to undefined if the job's time runs out first. */
  async run(index: number, job: Pick<Job, "breathe" | "isOutOfTime">): Promise<Tally | undefined> {
    const { engine, replication, sampler, task } = this;
    engine.reseed(task.seed, `${task.stream}/${index}`);
    sampler.counters.fill(0);
    replication.isFrozen = false;
    this.isInReplication = false;
    this.batchStart = this.effort;
    const eventsBefore = engine.events;
    const tally = replication.board.beginBatch();
    do {
      await job.breathe();
      if (job.isOutOfTime) return undefined;
    } while (this.work(tally));
    tally.events = engine.events - eventsBefore;
    tally.effort = this.effort - this.batchStart;
    tally.counters = Array.from(sampler.counters);
    return tally;
  }

  private get effort(): number {
    return this.engine.events + this.sampler.overhead + this.restarts;
  }

  /** Returns false once the batch is complete. */
  private work(tally: Tally): boolean {
    const { replication, sampler, task } = this;
    const pause = this.effort + EFFORT_BETWEEN_PAUSES;
    while (this.effort < pause) {
      if (this.isInReplication) this.isInReplication = sampler.proceed();
      else {
        this.replicationStart = this.effort;
        this.restarts++;
        this.isInReplication = sampler.begin();
      }
      if (replication.isFrozen) tally.stuck = "frozen";
      else if (this.effort - this.replicationStart > task.replicationLimit) tally.stuck = "limit";
      if (tally.stuck) return false;
      if (this.isInReplication) continue;
      replication.end();
      if (this.effort - this.batchStart >= task.batchEffort) return false;
    }
    return true;
  }
}

function createSampler(replication: Replication, settings: SamplerSettings): Sampler {
  switch (settings.name) {
    case "crude":
      return new CrudeSampler(replication);
    case "forcing":
      return new ForcingSampler(replication);
    case "biasing":
      return new BiasingSampler(replication, settings.biasFraction);
    case "restart":
      return new RestartSampler(replication, settings);
    case "twisting":
      return new TwistingSampler(replication, settings);
    case "guided":
      return new GuidedSampler(replication, settings);
  }
}
