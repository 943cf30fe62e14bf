import { logRatio } from "../math/logarithms.js";
import { condense, condenseSpans, type Scale, type Span } from "./condense.js";
import {
  countFailed,
  firstSeenFailed,
  lastSeenWorking,
  type Points,
  quantilesOf,
  type Tally,
  totalWeight,
} from "./tally.js";

/** Widths are shares of the failures' spread. The fine one costs no more than rounding does. */
const FINE = { from: 2000, width: 1 / 128 };
const COARSE = { from: 200, width: 1 / 12 };

/**
 * Life data on the scale y = ln(time / reference), where the reference is a middling failure time.
 * Working there makes a fit the same in any unit, and keeps the digits of a tight cluster.
 */
export interface Sample extends Tally {
  intervals: Span[];
  reference: number;
  /** The interquartile range of the failures, capped at 1. */
  spread: number;
  /** Units that failed, whether or not at a known time. */
  failed: number;
  survived: number;
  /** The y of the `origin`, or −Infinity for time 0. */
  origin: number;
}

export interface Sampling {
  /** For when samples must share a scale. */
  reference?: number;
  /** For a law that bends more sharply than the failures' own spread shows. */
  spread?: number;
  /** For a law that starts just before this time, and so bends ever more sharply toward it. */
  origin?: number;
}

export function sampleOf(data: Tally, sampling: Sampling = {}): Sample {
  const failed = countFailed(data);
  const last = lastSeenWorking(data);
  const [early, middle, late] = failed > 0 ? quantilesOf(failureTimes(data), [0.25, 0.5, 0.75]) : [last, last, last];
  const {
    origin = 0,
    // Inspections may be spread far wider than the lifetimes, which lie about where failed and working units overlap.
    reference = failed > 0 ? Math.max(firstSeenFailed(data), Math.min(middle, last)) : last,
    spread = Math.min(1, logRatio(late - origin, early - origin)) || 0,
  } = sampling;
  const isSpreadSure = 2 * totalWeight(data.failures) > failed;
  const unitAt = (time: number) => Math.abs(time - origin) || Number.MIN_VALUE;
  // Condensing before taking logarithms spares one for each unit.
  const toLogs: Scale = {
    unitAt,
    place: (time, offset) => logRatio(time, reference) + Math.log1p(offset * (unitAt(time) / time)),
  };
  const convert = (points: Points): Points =>
    isSpreadSure && points.at.length >= FINE.from
      ? condense(points, FINE.width * spread, toLogs)
      : { at: points.at.map((time) => logRatio(time, reference)), weights: points.weights };
  return {
    failures: convert(data.failures),
    survivors: convert(data.survivors),
    leftCensored: convert(data.leftCensored),
    intervals: data.intervals.map(({ left, right, weight }) => ({
      left: logRatio(left, reference),
      right: logRatio(right, reference),
      width: logRatio(right, left),
      weight,
    })),
    entries: convert(data.entries),
    reference,
    spread,
    origin: logRatio(origin, reference),
    failed,
    survived: totalWeight(data.survivors),
  };
}

/** A cheaper sample, good for how the likelihood changes near its peak, though not for its height there. */
export function coarsen(sample: Sample, spread: number): Sample {
  const { failures, survivors, leftCensored, intervals, entries, origin } = sample;
  const lists = [failures.at, survivors.at, leftCensored.at, intervals, entries.at];
  if (lists.every(({ length }) => length < COARSE.from)) return sample;
  const unitAt = (y: number) => Math.min(1, Math.abs(Math.expm1(origin - y))) || Number.MIN_VALUE;
  const scale: Scale = { unitAt, place: (y, offset) => y + offset * unitAt(y) };
  const condenseMany = (points: Points) =>
    points.at.length < COARSE.from ? points : condense(points, COARSE.width * spread, scale);
  return {
    ...sample,
    failures: condenseMany(failures),
    survivors: condenseMany(survivors),
    leftCensored: condenseMany(leftCensored),
    entries: condenseMany(entries),
    intervals:
      intervals.length < COARSE.from || spread === 0 ? intervals : condenseSpans(intervals, COARSE.width * spread),
  };
}

/** The most telling times of failure at hand: exact ones, else the ends of intervals, else times found failed. */
export function failureTimes({ failures, leftCensored, intervals }: Tally): Points {
  const ends = intervals.flatMap(({ left, right, weight }) => [left, right].map((at) => ({ at, weight: weight / 2 })));
  ends.sort((a, b) => a.at - b.at);
  const inspected = {
    at: Float64Array.from(ends, ({ at }) => at),
    weights: Float64Array.from(ends, ({ weight }) => weight),
  };
  if (ends.length === 0 && failures.at.length === 0) return leftCensored;
  return totalWeight(inspected) > totalWeight(failures) ? inspected : failures;
}

/** The least and the greatest value in a sample. */
export function rangeOf({ failures, survivors, leftCensored, intervals }: Tally): [number, number] {
  const ends = [failures, survivors, leftCensored].flatMap(({ at }) => [...at.subarray(0, 1), ...at.subarray(-1)]);
  return [
    Math.min(...ends, intervals[0]?.left ?? Infinity),
    intervals.reduce((most, { right }) => Math.max(most, right), Math.max(...ends)),
  ];
}
