import { blocksOf, findBlocks } from "../blocks.js";
import type { Effort } from "../effort.js";
import { exitRates, flowInto, type Network, passCost } from "../network.js";
import { eliminateDensely } from "./dense.js";
import { eliminate, type RewardSolver } from "./elimination.js";
import { byExcursions } from "./excursions.js";
import { planElimination } from "./fill.js";
import { iteration } from "./iteration.js";
import { findWells } from "./wells.js";

/** Elimination is chosen outright when it costs no more than this many passes over the network. */
const CHEAP_PASSES = 300;
const SWEEPS_BEFORE_EXCURSIONS = 300;
const MOST_WELLS = 128;

/** Solves a network that is sure to be left, one communicating class after another. */
export async function rewardSolver(network: Network, effort: Effort): Promise<RewardSolver> {
  const dense = eliminateDensely(network, effort);
  if (dense) return dense;
  const blocks = findBlocks(network);
  const exits = exitRates(network);
  const larger: { states: Int32Array; solve: RewardSolver }[] = [];
  await effort.spend(10 * passCost(network));
  for (const block of blocksOf(network, blocks, (states) => states.length > 1)) {
    larger.push({ states: block.states, solve: await blockSolver(block.network, effort) });
  }
  return async (rewards) => {
    const totals = new Float64Array(network.size);
    // A block's own totals are still 0 when its turn comes, so this counts only what follows on leaving it.
    const earnings = (state: number) => rewards[state] + flowInto(network, state, totals);
    let done = 0;
    const solveLoneStates = (until: number) => {
      for (; done < network.size && blocks.order[done] !== until; done++) {
        const state = blocks.order[done];
        totals[state] = earnings(state) / exits[state];
      }
    };
    for (const { states, solve } of larger) {
      solveLoneStates(states[0]);
      const earned = new Float64Array(states.length);
      for (let i = 0; i < states.length; i++) earned[i] = done > 0 ? earnings(states[i]) : rewards[states[i]];
      const own = await solve(earned);
      for (let i = 0; i < states.length; i++) totals[states[i]] = own[i];
      done += states.length;
    }
    solveLoneStates(-1);
    await effort.spend(passCost(network));
    return totals;
  };
}

/** Where elimination is dear, iteration is tried until it has cost a fair part of that, over all calls. */
async function blockSolver(network: Network, effort: Effort): Promise<RewardSolver> {
  const plan = await planElimination(network, effort);
  await effort.spend(10 * passCost(network) + 20_000);
  if (plan && plan.steps <= CHEAP_PASSES * passCost(network)) return eliminate(plan, effort);
  const wells = findWells(network);
  const attempts =
    wells.length > 1 && wells.length <= MOST_WELLS
      ? [iteration(network, effort, SWEEPS_BEFORE_EXCURSIONS), byExcursions(network, wells, effort)]
      : [iteration(network, effort)];
  let allowance = plan ? Math.min(plan.steps, effort.left - plan.steps) / 2 : Infinity;
  let direct: RewardSolver | undefined;
  return async (rewards) => {
    const deadline = effort.used + allowance;
    for (; attempts.length > 0; attempts.shift()) {
      const totals = await attempts[0](rewards, deadline);
      allowance = deadline - effort.used;
      if (totals) return totals;
    }
    if (!plan) throw effort.refusal("is too large for elimination, and mixes too slowly for iteration");
    direct ??= await eliminate(plan, effort);
    return direct(rewards);
  };
}
