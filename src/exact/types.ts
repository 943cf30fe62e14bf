import type { Job } from "../core/job.js";
import type { Measure } from "../model/types.js";

export interface ExactQuestion {
  measure: Measure;
  /** Ascending, and zero or more. Absent for `mttf`, `mtbf`, the long run, and a tree of fixed probabilities. */
  times?: readonly number[];
  /** Give up, with a `LimitError`, past about a second's work. The budget counts steps, so the outcome is repeatable. */
  onlyIfQuick: boolean;
  job: Job;
}

export interface ExactAnswer {
  /** One value for each time, or one in all. */
  values: number[];
  /** How they were found, to follow "solved by": `a Markov chain of 42 states`. */
  solver: string;
}
