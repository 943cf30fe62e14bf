import type { Effort } from "../effort.js";
import type { Network } from "../network.js";
import { type RewardSolver, SMALLEST_PIVOT } from "./elimination.js";

/** Up to this size, eliminating in a full matrix takes less time than planning a sparse elimination. */
export const MOST_DENSE_STATES = 100;

const matrix = new Float64Array(MOST_DENSE_STATES ** 2);

/** Row i holds the rates out of state i, until the next call. Undefined if the network is too large. */
export function filledMatrix({ size, start, target, rate }: Network): Float64Array | undefined {
  if (size > MOST_DENSE_STATES) return undefined;
  matrix.fill(0, 0, size * size);
  for (let state = 0; state < size; state++) {
    for (let edge = start[state]; edge < start[state + 1]; edge++) matrix[state * size + target[edge]] += rate[edge];
  }
  return matrix;
}

/**
 * The elimination of `elimination.ts`, for a small network. The last state goes first: in a generated chain it is the
 * furthest from the start, so few new transitions arise. Undefined if the network is large or a pivot too small to trust.
 */
export function eliminateDensely(network: Network, effort: Effort): RewardSolver | undefined {
  const { size } = network;
  const factors = filledMatrix(network) && factorise(size, network.leak.slice());
  if (!factors) return undefined;
  let steps = 2 * size * size + factors.steps;
  return async (rewards) => {
    await effort.spend(steps + 4 * factors.values.length + 200);
    steps = 0;
    return solve(factors, rewards);
  };
}

/**
 * The k-th state to go has two runs of entries, each naming a state that remains: from `bounds[2k]` its rates out, and
 * from `bounds[2k + 1]` the rates in, over its pivot.
 */
interface Factors {
  readonly pivots: number[];
  readonly bounds: number[];
  readonly states: number[];
  readonly values: number[];
  steps: number;
}

function factorise(size: number, leak: Float64Array): Factors | undefined {
  const factors: Factors = { pivots: [], bounds: [0], states: [], values: [], steps: 0 };
  const { pivots, bounds, states, values } = factors;
  for (let state = size - 1; state >= 0; state--) {
    const first = states.length;
    let pivot = leak[state];
    for (let to = 0, at = state * size; to < state; to++, at++) {
      if (matrix[at] === 0) continue;
      pivot += matrix[at];
      states.push(to);
      values.push(matrix[at]);
    }
    if (!(pivot >= SMALLEST_PIVOT && pivot < Infinity)) return undefined;
    const end = states.length;
    for (let from = 0, row = 0; from < state; from++, row += size) {
      if (matrix[row + state] === 0) continue;
      const share = matrix[row + state] / pivot;
      leak[from] += share * leak[state];
      for (let entry = first; entry < end; entry++) matrix[row + states[entry]] += share * values[entry];
      states.push(from);
      values.push(share);
    }
    pivots.push(pivot);
    bounds.push(end, states.length);
    factors.steps += 2 * (end - first) * (states.length - end);
  }
  return factors;
}

function solve({ pivots, bounds, states, values }: Factors, rewards: Float64Array): Float64Array {
  const totals = rewards.slice();
  const last = pivots.length - 1;
  for (let k = 0; k <= last; k++) {
    for (let entry = bounds[2 * k + 1]; entry < bounds[2 * k + 2]; entry++)
      totals[states[entry]] += values[entry] * totals[last - k];
  }
  for (let k = last; k >= 0; k--) {
    let sum = totals[last - k];
    for (let entry = bounds[2 * k]; entry < bounds[2 * k + 1]; entry++) sum += values[entry] * totals[states[entry]];
    totals[last - k] = sum / pivots[k];
  }
  return totals;
}
