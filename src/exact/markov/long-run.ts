import { closedBlocks } from "./blocks.js";
import type { Effort } from "./effort.js";
import { upPartOf } from "./first-failure.js";
import { denseMean } from "./linear/dense-mean.js";
import { rewardSolver } from "./linear/solver.js";
import { findWells } from "./linear/wells.js";
import { allStates, type Chain, dot, endingAt, flowInto, gather, type Network, restrictedTo } from "./network.js";

/** Infinite when the system may stay up for ever. */
export async function meanTimeToFailure(chain: Chain, effort: Effort): Promise<number> {
  const { network, initial } = upPartOf(chain);
  if (!closedBlocks(network).next().done) return Infinity;
  const solve = await rewardSolver(network, effort);
  return inRange(dot(initial, await solve(new Float64Array(network.size).fill(1))), effort);
}

export async function longRunUnavailability(chain: Chain, effort: Effort): Promise<number> {
  return Math.min(1, (await longRunMean(chain, new Float64Array(chain.isDown), effort)) ?? 0);
}

/** One over the expected long-run frequency of failures: infinite when failures come to an end. */
export async function meanTimeBetweenFailures(chain: Chain, effort: Effort): Promise<number> {
  const isDown = new Float64Array(chain.isDown);
  const failureRates = isDown.map((down, state) => (down ? 0 : flowInto(chain, state, isDown)));
  const frequency = await longRunMean(chain, failureRates, effort);
  return frequency === undefined ? Infinity : inRange(1 / frequency, effort);
}

/** Undefined when no closed class earns anything, which is not the same as a mean that underflows. */
async function longRunMean(chain: Chain, rewards: Float64Array, effort: Effort): Promise<number | undefined> {
  const ofSmallChain = denseMean(chain, rewards);
  if (ofSmallChain !== undefined) return ofSmallChain;
  const means = new Float64Array(chain.size);
  const isRecurrent = new Uint8Array(chain.size);
  let earns = false;
  for (const { states, network } of closedBlocks(chain)) {
    const own = gather(rewards, states);
    const isConstant = own.every((reward) => reward === own[0]);
    const mean = isConstant ? own[0] : await stationaryMean(network, own, effort);
    earns ||= !isConstant || mean > 0;
    for (const state of states) {
      means[state] = mean;
      isRecurrent[state] = 1;
    }
  }
  if (!earns) return undefined;
  const anyMean = means[isRecurrent.indexOf(1)];
  if (means.every((mean, state) => !isRecurrent[state] || mean === anyMean)) return anyMean;
  const passing = allStates(chain.size).filter((state) => !isRecurrent[state]);
  const solve = await rewardSolver(restrictedTo(chain, passing), effort);
  const expected = await solve(Float64Array.from(passing, (state) => flowInto(chain, state, means)));
  return inRange(dot(chain.initial, means) + dot(gather(chain.initial, passing), expected), effort);
}

/** The reward of a cycle from one state back to itself, over the cycle's length. A likely state keeps both in range. */
async function stationaryMean(network: Network, rewards: Float64Array, effort: Effort): Promise<number> {
  const [home] = findWells(network);
  const solve = await rewardSolver(endingAt(network, [home]), effort);
  const earned = (await solve(rewards))[home];
  const length = (await solve(new Float64Array(network.size).fill(1)))[home];
  return inRange(earned, effort) / inRange(length, effort);
}

function inRange(value: number, effort: Effort): number {
  if (!Number.isFinite(value)) throw effort.outOfRange();
  return value;
}
