import type { Effort } from "../effort.js";
import { dot, exitRates, type Network, passCost } from "../network.js";
import type { Transient } from "./sequence.js";
import { jumpRate } from "./uniformisation.js";

const MOST_STATES = 3000;
const TYPICAL_TERMS = 40;

export function squaringCost(network: Network, meanJumps: number, timeCount: number): number {
  const size = network.size + 1;
  if (size > MOST_STATES) return Infinity;
  const squarings = Math.log2(meanJumps + 1) + 2;
  return (size + timeCount) * (squarings * size ** 2 + TYPICAL_TERMS * passCost(network));
}

/**
 * Finds the transition matrix of a short time from a series without negative terms, and squares it again and again.
 * Rows are scaled to add up to 1 each time: otherwise their rounding errors would double with each squaring.
 */
export async function bySquaring(problem: Transient, times: readonly number[], effort: Effort): Promise<number[]> {
  const { network, initial, isDown } = problem;
  const shortTime = new ShortTime(network, effort);
  // One more state holds what has leaked.
  const width = network.size + 1;
  const mass = initial.reduce((sum, chance) => sum + chance, 0);
  const start = new Float64Array(width);
  start.set(initial);
  // A power of two, so that every time is exactly a remainder plus some of its doublings.
  let span = 2 ** Math.floor(Math.log2(0.5 / shortTime.rate));
  const distributions: Float64Array[] = [];
  for (const time of times) distributions.push(await shortTime.advance(start, time % span));
  let matrix: Float64Array[] = [];
  for (let state = 0; state < width; state++) {
    matrix.push(await shortTime.advance(new Float64Array(width).fill(1, state, state + 1), span));
  }
  const step = async (row: Float64Array) => {
    await effort.spend(width ** 2 + 200);
    return normalised(product(row, matrix));
  };
  for (; ; span *= 2) {
    for (const [i, time] of times.entries())
      if (time % (2 * span) >= span) distributions[i] = await step(distributions[i]);
    if (2 * span > times[times.length - 1]) break;
    const squared: Float64Array[] = [];
    for (const row of matrix) squared.push(await step(row));
    matrix = squared;
  }
  return distributions.map((chances) => mass * (isDown ? dot(isDown, chances) : chances[network.size]));
}

class ShortTime {
  readonly rate: number;
  private readonly idleRates: Float64Array;

  constructor(
    private readonly network: Network,
    private readonly effort: Effort,
  ) {
    this.rate = jumpRate(network);
    this.idleRates = exitRates(network).map((exit) => this.rate - exit);
  }

  /** The distribution a short time later, to full relative accuracy in every state. */
  async advance(distribution: Float64Array, time: number): Promise<Float64Array> {
    const sum = distribution.slice();
    let term = distribution;
    let terms = 0;
    while (term.some((chance, state) => chance > 1e-18 * sum[state])) {
      term = this.nextTerm(term, time / ++terms);
      for (let state = 0; state < sum.length; state++) sum[state] += term[state];
    }
    await this.effort.spend(terms * passCost(this.network));
    return normalised(sum);
  }

  private nextTerm(term: Float64Array, factor: number): Float64Array {
    const { size, start, target, rate, leak } = this.network;
    const next = new Float64Array(size + 1);
    next[size] = term[size] * (factor * this.rate);
    for (let state = 0; state < size; state++) {
      const chance = term[state];
      if (chance === 0) continue;
      next[state] += chance * (factor * this.idleRates[state]);
      next[size] += chance * (factor * leak[state]);
      for (let edge = start[state]; edge < start[state + 1]; edge++)
        next[target[edge]] += chance * (factor * rate[edge]);
    }
    return next;
  }
}

/** Four rows at a time, which spares three quarters of the writes. */
function product(row: Float64Array, matrix: readonly Float64Array[]): Float64Array {
  const width = row.length;
  const result = new Float64Array(width);
  let k = 0;
  for (; k + 4 <= width; k += 4) {
    const [a, b, c, d] = [row[k], row[k + 1], row[k + 2], row[k + 3]];
    if (a + b + c + d === 0) continue;
    const [rowA, rowB, rowC, rowD] = [matrix[k], matrix[k + 1], matrix[k + 2], matrix[k + 3]];
    for (let j = 0; j < width; j++) result[j] += a * rowA[j] + b * rowB[j] + (c * rowC[j] + d * rowD[j]);
  }
  for (; k < width; k++) for (let j = 0; j < width; j++) result[j] += row[k] * matrix[k][j];
  return result;
}

function normalised(row: Float64Array): Float64Array {
  let sum = 0;
  for (let j = 0; j < row.length; j++) sum += row[j];
  for (let j = 0; j < row.length; j++) row[j] /= sum;
  return row;
}
