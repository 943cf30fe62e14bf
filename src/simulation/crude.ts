import type { Course } from "./course.js";
import type { Sampler } from "./sampler.js";

const EVENTS_AT_A_TIME = 1024;

/** Plain Monte Carlo: every path follows the model's own laws, and has weight 1. */
export class CrudeSampler implements Sampler {
  readonly overhead = 0;
  readonly counters = new Float64Array(0);

  constructor(private readonly course: Course) {}

  begin(): boolean {
    return this.course.begin();
  }

  proceed(): boolean {
    for (let i = 0; i < EVENTS_AT_A_TIME; i++) if (!this.course.step(1)) return false;
    return true;
  }
}
