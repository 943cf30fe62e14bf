import type { Network } from "../network.js";
import { filledMatrix, MOST_DENSE_STATES } from "./dense.js";
import { SMALLEST_PIVOT } from "./elimination.js";

// Kept between calls, as allocating them would take a fair part of the time.
const earned = new Float64Array(MOST_DENSE_STATES);
const spent = new Float64Array(MOST_DENSE_STATES);
const onward = new Int32Array(MOST_DENSE_STATES);

/**
 * The long-run mean reward of a small chain that always comes back to its first state. Each state in turn hands what it
 * earns, and the time that it takes, to those that lead to it. Undefined for any other chain, or at the edge of range.
 */
export function denseMean(chain: Network, rewards: Float64Array): number | undefined {
  const { size } = chain;
  const matrix = filledMatrix(chain);
  if (!matrix) return undefined;
  earned.set(rewards);
  spent.fill(1);
  for (let state = size - 1; state > 0; state--) {
    const own = state * size;
    let pivot = 0;
    let count = 0;
    for (let to = 0; to < state; to++) {
      if (matrix[own + to] === 0) continue;
      pivot += matrix[own + to];
      onward[count++] = to;
    }
    if (!(pivot >= SMALLEST_PIVOT && pivot < Infinity)) return undefined;
    for (let from = 0, row = 0; from < state; from++, row += size) {
      if (matrix[row + state] === 0) continue;
      const share = matrix[row + state] / pivot;
      earned[from] += share * earned[state];
      spent[from] += share * spent[state];
      for (let i = 0; i < count; i++) matrix[row + onward[i]] += share * matrix[own + onward[i]];
    }
  }
  const mean = earned[0] / spent[0];
  return mean > 0 && mean < Infinity ? mean : undefined;
}
