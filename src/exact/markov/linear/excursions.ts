import type { Effort } from "../effort.js";
import { endingAt, flowInto, gather, type Network, NetworkBuilder } from "../network.js";
import { eliminate, type RewardSolver } from "./elimination.js";
import { planElimination } from "./fill.js";
import { type Attempt, iteration } from "./iteration.js";

/**
 * For a chain that moves between its wells too seldom for iteration. Iteration follows only the excursions from one
 * well to the next, which are short, and the small chain among the wells is solved by elimination.
 */
export function byExcursions(network: Network, wells: readonly number[], effort: Effort): Attempt {
  const untilNextWell = iteration(endingAt(network, wells), effort);
  let wellChain: WellChain | undefined;
  return async (rewards, deadline) => {
    wellChain ??= await chainAmongWells(network, wells, (rates) => untilNextWell(rates, deadline), effort);
    const totals = wellChain && (await untilNextWell(rewards, deadline));
    if (!wellChain || !totals) return undefined;
    const fromWells = await wellChain.solve(gather(totals, wells));
    for (const [well, chances] of wellChain.arrivals.entries()) {
      for (let state = 0; state < totals.length; state++) totals[state] += chances[state] * fromWells[well];
    }
    await effort.spend(wells.length * network.size);
    return totals;
  };
}

interface WellChain {
  /** For each well, every state's chance that it is the next well entered. */
  readonly arrivals: Float64Array[];
  readonly solve: RewardSolver;
}

async function chainAmongWells(
  network: Network,
  wells: readonly number[],
  untilNextWell: (rewards: Float64Array) => Promise<Float64Array | undefined>,
  effort: Effort,
): Promise<WellChain | undefined> {
  const arrivals: Float64Array[] = [];
  for (const well of wells) {
    const isWell = new Float64Array(network.size).fill(1, well, well + 1);
    const chances = await untilNextWell(isWell.map((_, state) => flowInto(network, state, isWell)));
    if (!chances) return undefined;
    arrivals.push(chances);
  }
  const leaves = await untilNextWell(network.leak);
  if (!leaves) return undefined;
  const builder = new NetworkBuilder();
  for (const [from, well] of wells.entries()) {
    for (const [to, chances] of arrivals.entries()) if (to !== from) builder.add(to, chances[well]);
    builder.endState(leaves[well]);
  }
  const plan = await planElimination(builder.build(), effort);
  return plan && { arrivals, solve: await eliminate(plan, effort) };
}
