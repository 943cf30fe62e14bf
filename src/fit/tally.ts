import { sortPositive } from "../math/sort.js";

/** Values in rising order, each with a weight. */
export interface Points {
  at: Float64Array;
  weights: Float64Array;
}

/** Life data sorted by kind and time, with ties merged, so that nothing computed from it depends on the row order. */
export interface Tally {
  failures: Points;
  survivors: Points;
  leftCensored: Points;
  intervals: { left: number; right: number; weight: number }[];
  /** The ages, above 0, at which units entered late. */
  entries: Points;
}

/** The lists of life data that a likelihood reads. */
export interface Lives {
  left: ArrayLike<number>;
  right: ArrayLike<number>;
  counts: ArrayLike<number>;
  entry?: ArrayLike<number>;
}

export function tally({ left, right, counts, entry }: Lives): Tally {
  const [failures, survivors, leftCensored] = [0, 1, 2].map(() => new Pile(left.length));
  const entries = new Pile(entry?.length ?? 0);
  const spans: Tally["intervals"] = [];
  for (let i = 0; i < left.length; i++) {
    // A survivor that was watched for no time says nothing.
    if (right[i] === Infinity && left[i] === (entry?.[i] ?? 0)) continue;
    if (entry && entry[i] > 0) entries.add(entry[i], counts[i]);
    if (left[i] === right[i]) failures.add(left[i], counts[i]);
    else if (right[i] === Infinity) survivors.add(left[i], counts[i]);
    else if (left[i] === 0) leftCensored.add(right[i], counts[i]);
    else spans.push({ left: left[i], right: right[i], weight: counts[i] });
  }
  const intervals: Tally["intervals"] = [];
  for (const span of spans.sort((a, b) => a.left - b.left || a.right - b.right)) {
    const last = intervals.at(-1);
    if (last?.left === span.left && last.right === span.right) last.weight += span.weight;
    else intervals.push(span);
  }
  return {
    failures: failures.sort(),
    survivors: survivors.sort(),
    leftCensored: leftCensored.sort(),
    intervals,
    entries: entries.sort(),
  };
}

/** Times and weights sort apart, because a typed array of bare times sorts many times faster than pairs do. */
class Pile {
  private readonly times: Float64Array;
  private length = 0;
  private readonly extraWeights = new Map<number, number>();

  constructor(capacity: number) {
    this.times = new Float64Array(capacity);
  }

  add(time: number, count: number): void {
    this.times[this.length++] = time;
    if (count !== 1) this.extraWeights.set(time, (this.extraWeights.get(time) ?? 0) + count - 1);
  }

  sort(): Points {
    const { at, weights } = mergeTies(sortPositive(this.times.subarray(0, this.length)));
    if (this.extraWeights.size > 0) for (let i = 0; i < at.length; i++) weights[i] += this.extraWeights.get(at[i]) ?? 0;
    return { at, weights };
  }
}

function mergeTies(at: Float64Array): Points {
  const weights = new Float64Array(at.length).fill(1);
  let distinct = Math.min(1, at.length);
  for (let i = 1; i < at.length; i++) {
    if (at[i] === at[distinct - 1]) weights[distinct - 1]++;
    else at[distinct++] = at[i];
  }
  return { at: at.subarray(0, distinct), weights: weights.subarray(0, distinct) };
}

/** The weighted sum of a function over the points. */
export function sumOver({ at, weights }: Points, term: (value: number) => number): number {
  let sum = 0;
  for (let i = 0; i < at.length; i++) sum += weights[i] * term(at[i]);
  return sum;
}

export function totalWeight({ weights }: Points): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i];
  return sum;
}

/** For each of some rising shares, the first value at which the running weight reaches that share of the total. */
export function quantilesOf(points: Points, shares: readonly number[]): number[] {
  const total = totalWeight(points);
  let index = 0;
  let reached = points.weights[0];
  return shares.map((share) => {
    while (reached < share * total && index < points.at.length - 1) reached += points.weights[++index];
    return points.at[index];
  });
}

export function isRightCensoredAtMost({ leftCensored, intervals }: Tally): boolean {
  return leftCensored.at.length === 0 && intervals.length === 0;
}

/** The latest time at which a unit was known to work, or failed; 0 if there is none. */
export function lastSeenWorking({ failures, survivors, intervals }: Tally): number {
  return Math.max(failures.at.at(-1) ?? 0, survivors.at.at(-1) ?? 0, intervals.at(-1)?.left ?? 0);
}

/** The earliest time by which a unit is known to have failed; Infinity if there is none. */
export function firstSeenFailed({ failures, leftCensored, intervals }: Tally): number {
  const first = Math.min(failures.at[0] ?? Infinity, leftCensored.at[0] ?? Infinity);
  return intervals.reduce((least, { right }) => Math.min(least, right), first);
}

/** Units that failed, whether or not at a known time. */
export function countFailed({ failures, leftCensored, intervals }: Tally): number {
  return intervals.reduce((sum, { weight }) => sum + weight, totalWeight(failures) + totalWeight(leftCensored));
}

/** The first age at which any unit was watched. */
export function firstEntry(data: Tally): number {
  const isAllLate = totalWeight(data.entries) >= countFailed(data) + totalWeight(data.survivors);
  return isAllLate ? (data.entries.at[0] ?? 0) : 0;
}
