import { LimitError } from "../core/errors.js";
import type { Job } from "../core/job.js";
import type { Measure } from "../model/types.js";

export interface ExactQuestion {
  measure: Measure;
  /** Ascending, and zero or more. Absent for `mttf`, `mtbf`, the long run, and a tree of fixed probabilities. */
  times?: readonly number[];
  /** For `unavailability`: the mean from 0 to each time, instead of the value at it. */
  average?: boolean;
  /** Give up, with a `LimitError`, past about a second's work. The budget counts steps, so the outcome is repeatable. */
  onlyIfQuick: boolean;
  job: Job;
}

export interface ExactAnswer {
  /** One value for each time, or one in all. */
  values: number[];
  /** For a chance: that of being up instead, with its own relative accuracy. Absent where only 1 − value is known. */
  complements?: number[];
  warnings?: string[];
  /** How they were found, to follow "solved by": `a Markov chain of 42 states`. */
  solver: string;
}

/** From a solver of subsystems whose chains are too large, so that the chain of the whole need not be tried. */
export class ChainTooLarge extends LimitError {}
