import { logRatio } from "../math/logarithms.js";
import { condense } from "./condense.js";
import { type Points, quantilesOf, type Tally, totalWeight } from "./tally.js";
import type { UnitCounts } from "./types.js";

const CONDENSED_FROM = 2000;
/** As a share of the failures' spread. At this width, condensing costs no more than rounding does. */
const CONDENSED_WIDTH = 1 / 128;

/**
 * Life data on the scale y = ln(time / reference), where the reference is a middling failure time.
 * Working there makes a fit the same in any unit, and keeps the digits of a tight cluster.
 */
export interface Sample extends Tally {
  /** An interval's `width` keeps digits that `right − left` may have lost. */
  intervals: (Tally["intervals"][number] & { width: number })[];
  reference: number;
  units: UnitCounts;
  /** Units that failed, whether or not at a known time. */
  failed: number;
}

/** The data must hold a failure. */
export function sampleOf(data: Tally): Sample {
  const [early, reference, late] = quantilesOf(failureTimes(data), [0.25, 0.5, 0.75]);
  const width = CONDENSED_WIDTH * Math.min(1, logRatio(late, early));
  const convert = ({ at, weights }: Points): Points => {
    const logs = new Float64Array(at.length);
    for (let i = 0; i < at.length; i++) logs[i] = logRatio(at[i], reference);
    return at.length < CONDENSED_FROM ? { at: logs, weights } : condense({ at: logs, weights }, width);
  };
  const units = {
    failures: totalWeight(data.failures),
    survivors: totalWeight(data.survivors),
    leftCensored: totalWeight(data.leftCensored),
    intervalCensored: data.intervals.reduce((sum, { weight }) => sum + weight, 0),
  };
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
    units,
    failed: units.failures + units.leftCensored + units.intervalCensored,
  };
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
