import { blocksOf, findBlocks } from "./blocks.js";
import { LONGEST_HARMLESS_RING } from "./limits.js";
import type { Network } from "./network.js";

const SLACK_IN_LOGARITHM = 1e-6;

/** False when every large communicating class is reversible: such a class has real eigenvalues, and cannot oscillate. */
export function hasLongRing(network: Network): boolean {
  for (const block of blocksOf(network, findBlocks(network), (states) => states.length > LONGEST_HARMLESS_RING)) {
    if (!isReversible(block.network)) return true;
  }
  return false;
}

/** Whether the states can be weighted so that the flows between any two of them balance. */
function isReversible({ size, start, target, rate }: Network): boolean {
  const rates = Array.from({ length: size }, (_, state) => {
    const row = new Map<number, number>();
    for (let edge = start[state]; edge < start[state + 1]; edge++) {
      row.set(target[edge], (row.get(target[edge]) ?? 0) + rate[edge]);
    }
    return row;
  });
  const logWeights = new Map([[0, 0]]);
  for (const [state, logWeight] of logWeights) {
    for (const [next, forth] of rates[state]) {
      const back = rates[next].get(state);
      if (back === undefined) return false;
      const balanced = logWeight + Math.log(forth) - Math.log(back);
      const known = logWeights.get(next);
      if (known === undefined) logWeights.set(next, balanced);
      else if (Math.abs(known - balanced) > SLACK_IN_LOGARITHM) return false;
    }
  }
  return true;
}
