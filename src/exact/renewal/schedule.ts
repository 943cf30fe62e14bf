import { LimitError, MethodError } from "../../core/errors.js";

const MOST_TIMES = 50_000;
/** Periods that have no common multiple within this many of the longer are taken to have none. */
const MOST_MULTIPLES = 1000;
/** Times this close, as a share of their size, differ only by rounding. */
const ROUNDING = 4 * Number.EPSILON;

/** The times `first`, `first + every` and so on. */
export interface Schedule {
  readonly first: number;
  readonly every: number;
}

/** Whether a scheduled time has come. At that very time it has, however it was rounded. */
export const hasCome = (scheduled: number, time: number): boolean => scheduled <= time * (1 + ROUNDING);

/** The time since the latest of a schedule, which is taken to reach back for ever. */
export function sinceLast({ first, every }: Schedule, time: number): number {
  const rest = (time - first) % every;
  const since = rest < 0 ? rest + every : rest;
  return every - since <= ROUNDING * time ? 0 : since;
}

/** A schedule's times up to `end`. One that `reachesBack` has been running since before time 0. */
export function timesOf({ first, every }: Schedule, end: number, reachesBack = false): number[] {
  const start = reachesBack ? (first % every) - every : first;
  const count = Math.floor((end - start) / every) + 2;
  if (count > MOST_TIMES)
    throw new LimitError(`there are more than ${MOST_TIMES} inspections or replacements to follow`);
  return Array.from({ length: Math.max(0, count) }, (_, i) => start + i * every).filter((time) => hasCome(time, end));
}

/** The least time after which several periods are in step again. */
export function commonPeriod(periods: readonly number[]): number {
  return periods.reduce((common, period) => {
    const [shorter, longer] = [Math.min(common, period), Math.max(common, period)];
    for (let multiple = 1; multiple <= MOST_MULTIPLES; multiple++) {
      const ratio = (multiple * longer) / shorter;
      if (Math.abs(ratio - Math.round(ratio)) <= ROUNDING * ratio) return multiple * longer;
    }
    throw new MethodError(`inspections every ${shorter} and every ${longer} do not fall into step`);
  });
}
