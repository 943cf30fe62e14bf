import { LoneFailures } from "./engine/lone-failures.js";
import type { Sampler } from "./sampler.js";
import type { Replication } from "./scoring/replication.js";

const STEPS_AT_A_TIME = 256;

/** Plain Monte Carlo: every path follows the model's own laws, and has weight 1. */
export class CrudeSampler implements Sampler {
  readonly overhead = 0;
  readonly counters = new Float64Array(0);
  private readonly loneFailures: LoneFailures | undefined;

  constructor(private readonly replication: Replication) {
    const { episode } = replication.plan;
    // A single cycle would end with the first lone failure.
    const isOneCycle = episode.kind === "cycle" && !episode.leastEvents;
    this.loneFailures =
      LoneFailures.applyTo(replication.engine) && !isOneCycle ? new LoneFailures(replication.engine) : undefined;
  }

  begin(): boolean {
    return this.replication.begin();
  }

  proceed(): boolean {
    const { replication, loneFailures } = this;
    for (let i = 0; i < STEPS_AT_A_TIME; i++) {
      const goesOn =
        loneFailures && replication.state.downCount === 0 ? this.stepFromAllUp(loneFailures) : replication.step(1);
      if (!goesOn) return false;
    }
    return true;
  }

  private stepFromAllUp(loneFailures: LoneFailures): boolean {
    const { replication } = this;
    const { engine, horizon } = replication;
    engine.lookAhead();
    if (engine.nextTime >= horizon) return replication.runToNextEvent(1) && replication.arrive(1);
    replication.wait(engine.nextTime, 1);
    engine.failByChance(loneFailures.pass(horizon));
    return replication.arrive(1);
  }
}
