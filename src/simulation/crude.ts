import { LoneFailures } from "./engine/lone-failures.js";
import type { Sampler } from "./sampler.js";
import type { Course } from "./scoring/course.js";

const STEPS_AT_A_TIME = 256;

/** Plain Monte Carlo: every path follows the model's own laws, and has weight 1. */
export class CrudeSampler implements Sampler {
  readonly overhead = 0;
  readonly counters = new Float64Array(0);
  private readonly loneFailures: LoneFailures | undefined;

  constructor(private readonly course: Course) {
    const { episode } = course.plan;
    // A single cycle would end with the first lone failure.
    const isOneCycle = episode.kind === "cycle" && !episode.leastEvents;
    this.loneFailures =
      LoneFailures.applyTo(course.engine) && !isOneCycle ? new LoneFailures(course.engine) : undefined;
  }

  begin(): boolean {
    return this.course.begin();
  }

  proceed(): boolean {
    const { course, loneFailures } = this;
    for (let i = 0; i < STEPS_AT_A_TIME; i++) {
      const goesOn = loneFailures && course.state.downCount === 0 ? this.stepFromAllUp(loneFailures) : course.step(1);
      if (!goesOn) return false;
    }
    return true;
  }

  private stepFromAllUp(loneFailures: LoneFailures): boolean {
    const { course } = this;
    const { engine, horizon } = course;
    engine.lookAhead();
    if (engine.nextTime >= horizon) return course.runToNextEvent(1) && course.arrive(1);
    course.wait(engine.nextTime, 1);
    engine.failByChance(loneFailures.pass(horizon));
    return course.arrive(1);
  }
}
