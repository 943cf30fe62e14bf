import type { Sampler } from "../sampler.js";
import type { Replication } from "../scoring/replication.js";
import { COST_OF_UNIT, chanceOfAny, FirstFailure } from "./first-failure.js";

/**
 * Forced transitions, which is Kasian's (2022) fast simulation. Each next failure is drawn given that it comes within
 * the mission, and the weight takes the chance that it does. Repairs run their natural course; where one changes the
 * hazards before that failure, the draw is taken up again from there.
 */
export class ForcingSampler implements Sampler {
  overhead = 0;
  readonly counters = new Float64Array(0);
  private readonly next: FirstFailure;
  private weight = 1;

  constructor(private readonly replication: Replication) {
    this.next = new FirstFailure(replication.engine);
  }

  begin(): boolean {
    this.weight = 1;
    return this.replication.begin();
  }

  proceed(): boolean {
    const { replication, next } = this;
    const { engine, state, horizon } = replication;
    const workEnds = state.work.keys[0];
    const span = Math.min(workEnds, horizon) - state.time;
    const inMission = next.measure(horizon - state.time);
    const beforeWorkEnds = workEnds < horizon ? next.measure(span) : inMission;
    this.overhead += 2 + COST_OF_UNIT * state.model.unitCount;
    const forced = beforeWorkEnds > 0 ? chanceOfAny(beforeWorkEnds) / chanceOfAny(inMission) : 0;

    if (engine.random.uniform() < forced) {
      this.weight *= chanceOfAny(inMission);
      next.draw(span);
      replication.wait(Math.min(state.time + next.wait, horizon), this.weight);
      engine.failByChance(next.unit);
    } else if (workEnds <= horizon) {
      this.weight *= Math.exp(-beforeWorkEnds) / (1 - forced);
      replication.wait(workEnds, this.weight);
      engine.finishWork(state.work.units[0]);
    } else return false;
    return replication.arrive(this.weight) && this.weight > 0;
  }
}
