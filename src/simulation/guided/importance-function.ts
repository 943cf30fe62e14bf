import type { TopChance } from "../structure/top-chance.js";

export const NO_CLASS = -1;

/** How the importance of a unit's failure falls with its delay t: like (1 − t / window)^(power − 1). */
export interface FailureTiming {
  window: number;
  power: number;
  /** The class under which pilots compare this forecast with its outcome, or `NO_CLASS`. */
  entry: number;
}

/** The mean of that fall over a span that takes the share `spent` of the window. */
export function meanFade(spent: number, power: number): number {
  return power <= 1 || spent < 1e-6 ? 1 : (1 - (1 - spent) ** power) / (power * spent);
}

/** A `share` of a repair's lengths are to be drawn in proportion to their chance times the length to this `power`. */
export interface RepairTilt {
  share: number;
  power: number;
}

/**
 * An estimate of what a path will still score, for each unit of its weight. It only supplies numbers: the sampler makes
 * every random choice, and weights it by its own likelihood ratio. So any finite numbers from 0 up leave the result
 * unbiased, and good ones make it fast. The one rule is that it must not look at the failure times that have been drawn.
 */
export interface ImportanceFunction {
  /** Of all evaluations so far, in plain events. */
  readonly cost: number;
  /** Each unit's chance of being down within the last evaluation's window, and the tree over them. */
  readonly top: TopChance;

  /** For a regeneration state that will last for `span`. */
  evaluateAtRegeneration(span: number, timeLeft: number): Importance;
  /**
   * For any other state. The result holds until the next evaluation at the same `depth` of branching. The repair of
   * `undecided`, if that is a unit, is about to be drawn again. The path will go on for about `aftermath` once its
   * repairs are done.
   */
  evaluate(depth: number, undecided: number, aftermath: number): Importance;
}

/** What the importance function makes of one state. */
export interface Importance {
  /** False if it can make nothing of it. The path then follows its own laws. */
  readonly isKnown: boolean;
  readonly value: number;
  /** What will be left of that when the first repair or switch-over under way has ended. */
  readonly valueAfterRepair: number;
  /** For the repair that was undecided. */
  readonly tilt: RepairTilt;

  /** Whether this unit's failure would leave it much as it is. */
  ignores(unit: number): boolean;
  /** Brings it up to date for a time in which nothing else has happened. */
  letTimePass(elapsed: number): void;
  /** For the failures of the next `span`. The result holds until the next call, on this state or any other. */
  rateFailures(span: number): FailureImportance;
  /** Call after `rateFailures`. */
  timingOf(unit: number): FailureTiming;
}

export interface FailureImportance {
  /** By unit: the importance after a covered failure now. It must not depend on the span. */
  readonly afterFailure: Float64Array;
  /** By unit: the same, on average over the span. */
  readonly afterFailureInSpan: Float64Array;
  /** By group: the chance that a failure is uncovered, times the importance after it. */
  readonly afterUncovered: Float64Array;
  /** By group: the failures expected in the time that matters. Only from a regeneration state may it depend on the span. */
  readonly exposureAtStake: Float64Array;
}
