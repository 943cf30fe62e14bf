import type { Effort } from "../effort.js";
import { exitRates, flowInto, largest, type Network, passCost } from "../network.js";
import { Sequence, type Transient } from "./sequence.js";

/** Rounding grows with the number of jumps. */
const MOST_JUMPS = 1e6;
const STEPS_TO_SETTLE = 1e10;
const TRUNCATION = 1e-13;
const NEGLIGIBLE = 1e-305;

/** A rate of jumps, real or idle, that suits all states. The margin keeps each chance of idling free of cancellation. */
export function jumpRate(network: Network): number {
  return 1.05 * largest(exitRates(network));
}

export function uniformisationCost(network: Network, meanJumps: number): number {
  return meanJumps > MOST_JUMPS ? Infinity : (meanJumps + 8 * Math.sqrt(meanJumps) + 20) * strideCost(network);
}

const strideCost = (network: Network) => passCost(network) + 1000;

/**
 * Averages the chance of being down after k jumps over the Poisson distribution of k. Times of more jumps than can be
 * afforded are served only if the chain settles first.
 */
export async function byUniformisation(
  problem: Transient,
  times: readonly number[],
  effort: Effort,
): Promise<number[]> {
  const { network } = problem;
  const rate = jumpRate(network);
  const idleRates = exitRates(network).map((exit) => rate - exit);
  const sequence = new Sequence(problem, {
    leaked: async () => network.leak.map((leak) => leak / rate),
    expected: async (values) => {
      await effort.spend(strideCost(network));
      return afterJump(network, idleRates, rate, values);
    },
  });
  const values: number[] = [];
  for (const time of times) {
    const mean = rate * time;
    const isAffordable =
      uniformisationCost(network, Math.max(0, mean - sequence.length)) <= effort.left && mean <= MOST_JUMPS;
    await sequence.extendTo(isAffordable ? mean : Math.min(MOST_JUMPS, STEPS_TO_SETTLE / strideCost(network)));
    if (!isAffordable && !sequence.isSettled) throw effort.tooMuchWork();
    values.push(sequence.settledAverage(mean) ?? (await poissonAverage(sequence, mean, effort)));
  }
  return values;
}

function afterJump(network: Network, idleRates: Float64Array, rate: number, values: Float64Array): Float64Array {
  const next = new Float64Array(network.size);
  for (let state = 0; state < next.length; state++) {
    next[state] = (idleRates[state] * values[state] + flowInto(network, state, values)) / rate;
  }
  return next;
}

/** The series ends when the weight that is left is small beside the sum so far, however small that is. */
async function poissonAverage(sequence: Sequence, mean: number, effort: Effort): Promise<number> {
  const mode = Math.floor(mean);
  await effort.spend(1000 * Math.sqrt(mean));
  let sum = 0;
  let weights = 0;
  for (let jumps = mode, weight = 1; weight > NEGLIGIBLE; weight *= jumps-- / mean) {
    sum += weight * sequence.at(jumps);
    weights += weight;
  }
  for (let jumps = mode + 1, weight = mean / jumps; ; weight *= mean / ++jumps) {
    const weightLeft = weight / (1 - mean / (jumps + 1));
    if (weightLeft <= TRUNCATION * sum + NEGLIGIBLE) return sum / weights;
    await sequence.extendTo(jumps);
    sum += weight * sequence.at(jumps);
    weights += weight;
  }
}
