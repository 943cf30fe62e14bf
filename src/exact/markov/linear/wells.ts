import type { Network } from "../network.js";

/**
 * States where a chain lingers. Following the likeliest transition out of every state ends in cycles, and each gives
 * one well. The wells that most states drain into come first. They steer the solvers, and never change an answer.
 */
export function findWells(network: Network): number[] {
  const wellOf = new Int32Array(network.size).fill(-1);
  const walkOf = new Int32Array(network.size).fill(-1);
  const basins = new Map<number, number>();
  for (let walk = 0; walk < network.size; walk++) {
    const path: number[] = [];
    let state = walk;
    for (; walkOf[state] < 0; state = likeliestNext(network, state)) {
      walkOf[state] = walk;
      path.push(state);
    }
    const well = walkOf[state] === walk ? state : wellOf[state];
    for (const visited of path) wellOf[visited] = well;
    basins.set(well, (basins.get(well) ?? 0) + path.length);
  }
  return [...basins].sort((a, b) => b[1] - a[1]).map(([well]) => well);
}

function likeliestNext({ start, target, rate }: Network, state: number): number {
  let best = start[state];
  for (let edge = best + 1; edge < start[state + 1]; edge++) if (rate[edge] > rate[best]) best = edge;
  return best < start[state + 1] ? target[best] : state;
}
