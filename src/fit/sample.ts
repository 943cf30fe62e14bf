import { logRatio } from "../math/logarithms.js";
import { condense, condenseSpans, type Scale, type Span } from "./condense.js";
import { firstSeenFailed, lastSeenWorking, type Points, quantilesOf, type Tally, totalWeight } from "./tally.js";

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
}

/** The data must hold a failure. */
export function sampleOf(data: Tally): Sample {
  const timed = totalWeight(data.failures);
  const untimed = data.intervals.reduce((sum, { weight }) => sum + weight, totalWeight(data.leftCensored));
  const [early, middle, late] = quantilesOf(failureTimes(data), [0.25, 0.5, 0.75]);
  // Inspections may be spread far wider than the lifetimes, which lie about where failed and working units overlap.
  const reference = Math.max(firstSeenFailed(data), Math.min(middle, lastSeenWorking(data)));
  const spread = Math.min(1, logRatio(late, early));
  const isSpreadSure = timed > untimed;
  // Condensing before taking logarithms spares one for each unit.
  const toLogs: Scale = {
    unitAt: (time) => time,
    place: (time, offset) => logRatio(time, reference) + Math.log1p(offset),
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
    reference,
    spread,
    failed: timed + untimed,
    survived: totalWeight(data.survivors),
  };
}

/** A cheaper sample, good for how the likelihood changes near its peak, though not for its height there. */
export function coarsen(sample: Sample, spread: number): Sample {
  const { failures, survivors, leftCensored, intervals } = sample;
  if ([failures.at, survivors.at, leftCensored.at, intervals].every(({ length }) => length < COARSE.from))
    return sample;
  return {
    ...sample,
    failures: condenseMany(failures, spread),
    survivors: condenseMany(survivors, spread),
    leftCensored: condenseMany(leftCensored, spread),
    intervals:
      intervals.length < COARSE.from || spread === 0 ? intervals : condenseSpans(intervals, COARSE.width * spread),
  };
}

function condenseMany(points: Points, spread: number): Points {
  return points.at.length < COARSE.from ? points : condense(points, COARSE.width * spread);
}

/** The most telling times of failure at hand: exact ones, else the ends of intervals, else times found failed. */
function failureTimes({ failures, leftCensored, intervals }: Tally): Points {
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
