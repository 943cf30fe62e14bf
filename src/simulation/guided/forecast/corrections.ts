// The kinds of scenario, whose forecasts err in different ways.
/** It outlasts the repairs under way. */
export const OPEN = 0;
/** It ends with a repair or switch-over whose end has been drawn, or is about to be. */
export const SCHEDULED = 1;
/** It ends with a repair that has not begun. */
export const ANTICIPATED = 2;

/** It starts from a regeneration state, and lasts as long as the mission or a typical span of the long run. */
export const FROM_REGENERATION = 3;

const KINDS = 4;
const ORDERS = 24;
const MOST_GROUPS = 32;
/** How many paths' importance of belief the old correction gets. */
const PRIOR_PATHS = 3;
const LARGEST_FALL = 100;

// What is summed for each class, in units of the target.
const PATHS = 0;
const FORECAST = 1;
const SCORED = 2;
const SUMS = 3;

/**
 * Factors that mend the forecasts. A failure's class is the kind of scenario in which it matters most, the
 * number of failures still needed there, and the unit's group. Each such row also has an entry for all groups together.
 */
export class Corrections {
  readonly sumCount: number;
  private readonly groups: number;
  private readonly factors: Float64Array;

  constructor(groupCount: number, factors: readonly number[] = []) {
    this.groups = Math.min(groupCount, MOST_GROUPS);
    this.factors = new Float64Array(KINDS * ORDERS * (this.groups + 1)).fill(1);
    this.factors.set(factors);
    this.sumCount = SUMS * this.factors.length;
  }

  rowOf(kind: number, order: number): number {
    return (kind * ORDERS + Math.min(ORDERS - 1, Math.round(order))) * (this.groups + 1);
  }

  classOf(row: number, group: number): number {
    return row + 1 + (group % this.groups);
  }

  /** Takes a class, or a row. */
  factorOf(entry: number): number {
    return this.factors[entry];
  }

  /** New factors, from what the paths of a pilot scored beside their forecasts. */
  refined(sums: readonly number[]): number[] {
    const factors = Array.from(this.factors);
    const sumOf = (entry: number, which: number): number => sums[SUMS * entry + which] ?? 0;
    for (let row = 0; row < factors.length; row += this.groups + 1) {
      const classes = Array.from({ length: this.groups }, (_, group) => row + 1 + group);
      const total = (which: number): number => classes.reduce((sum, entry) => sum + sumOf(entry, which), 0);
      const rowError = errorOf(total(PATHS), total(FORECAST), total(SCORED), 1);
      factors[row] *= rowError;
      for (const entry of classes) {
        factors[entry] *= errorOf(sumOf(entry, PATHS), sumOf(entry, FORECAST), sumOf(entry, SCORED), rowError);
      }
    }
    return factors;
  }
}

/** Adds one path's forecast and score to the sums of its class. */
export function recordOutcome(sums: Float64Array, entry: number, forecast: number, scored: number): void {
  sums[SUMS * entry + PATHS]++;
  sums[SUMS * entry + FORECAST] += forecast;
  sums[SUMS * entry + SCORED] += scored;
}

/** A forecast that is too low costs variance and one that is too high only time, so factors rise readily and fall warily. */
function errorOf(paths: number, forecast: number, scored: number, expected: number): number {
  if (paths === 0 || forecast === 0) return expected;
  const prior = scored > expected * forecast ? (PRIOR_PATHS * forecast) / paths : PRIOR_PATHS / Math.min(1, expected);
  return Math.max(1 / LARGEST_FALL, (scored + prior * expected) / (forecast + prior));
}
