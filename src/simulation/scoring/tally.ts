import { OTHER_MODES } from "./failure-mode.js";

const MOST_MODES = 5000;

/** Sums over replications of one score, and of its product with their lengths. */
export interface ScoreSums {
  /** Replications that scored. */
  count: number;
  sum: number;
  squares: number;
  cubes: number;
  fourths: number;
  largest: number;
  timesLength: number;
}

/** What a batch returns, as plain data. Tallies merge, and the result depends only on the order in which they do. */
export interface Tally {
  replications: number;
  events: number;
  /** The cost, in plain events: a sampler adds its own work to the events that it simulates. */
  effort: number;
  /** Paths that scored. A replication that splits may have many. */
  hits: number;
  length: number;
  lengthSquares: number;
  /** One for each time of a mission, or else one. */
  scores: ScoreSums[];
  modes: Record<string, ScoreSums>;
  /** Sums that the sampler keeps for its own tuning and diagnostics. */
  counters: number[];
  /** Censored ones are negative. */
  lifetimes: number[];
  /** Set when a replication was given up: it passed its limit, or nothing more could ever happen in it. */
  stuck: "limit" | "frozen" | null;
}

export function emptySums(): ScoreSums {
  return { count: 0, sum: 0, squares: 0, cubes: 0, fourths: 0, largest: 0, timesLength: 0 };
}

export function emptyTally(): Tally {
  const sums = { replications: 0, events: 0, effort: 0, hits: 0, length: 0, lengthSquares: 0 };
  return { ...sums, scores: [], modes: {}, counters: [], lifetimes: [], stuck: null };
}

export function addScore(sums: ScoreSums, score: number, length: number): void {
  if (score === 0) return;
  const square = score * score;
  sums.count++;
  sums.sum += score;
  sums.squares += square;
  sums.cubes += square * score;
  sums.fourths += square * square;
  sums.largest = Math.max(sums.largest, score);
  sums.timesLength += score * length;
}

export function mergeTally(total: Tally, batch: Tally): void {
  total.replications += batch.replications;
  total.events += batch.events;
  total.effort += batch.effort;
  total.hits += batch.hits;
  total.length += batch.length;
  total.lengthSquares += batch.lengthSquares;
  total.stuck ??= batch.stuck;
  for (const [i, sums] of batch.scores.entries()) total.scores[i] = mergeSums(total.scores[i], sums);
  mergeModes(total.modes, batch.modes);
  addUp(total.counters, batch.counters);
  for (const lifetime of batch.lifetimes) total.lifetimes.push(lifetime);
}

function addUp(totals: number[], parts: number[]): void {
  for (let i = 0; i < parts.length; i++) totals[i] = i < totals.length ? totals[i] + parts[i] : parts[i];
}

function mergeModes(total: Tally["modes"], batch: Tally["modes"]): void {
  let room = MOST_MODES - Object.keys(total).length;
  for (const [mode, sums] of Object.entries(batch)) {
    const key = mode in total || room-- > 0 ? mode : OTHER_MODES;
    total[key] = mergeSums(total[key], sums);
  }
}

function mergeSums(total: ScoreSums = emptySums(), part: ScoreSums): ScoreSums {
  total.count += part.count;
  total.sum += part.sum;
  total.squares += part.squares;
  total.cubes += part.cubes;
  total.fourths += part.fourths;
  total.largest = Math.max(total.largest, part.largest);
  total.timesLength += part.timesLength;
  return total;
}
