import type { Effort } from "../effort.js";
import { canRecover, upPartOf } from "../first-failure.js";
import { type Chain, dot } from "../network.js";
import { byImplicitStrides } from "./implicit.js";
import type { Transient } from "./sequence.js";
import { bySquaring, squaringCost } from "./squaring.js";
import { byUniformisation, jumpRate, uniformisationCost } from "./uniformisation.js";

/** Up to this many steps or jumps, a method whose error is bounded is preferred to one whose error is estimated. */
const MODEST_STEPS = 1.5e9;
const MODEST_JUMPS = 10_000;

export async function unreliabilityAt(chain: Chain, times: readonly number[], effort: Effort): Promise<number[]> {
  const { downAtStart, ...problem } = upPartOf(chain);
  const canFail = problem.network.leak.some((leak) => leak > 0);
  const later = canFail ? await solveTransient(problem, times, chain, effort) : times.map(() => 0);
  return later.map((chance) => Math.min(1, downAtStart + chance));
}

export async function unavailabilityAt(chain: Chain, times: readonly number[], effort: Effort): Promise<number[]> {
  if (!canRecover(chain)) return unreliabilityAt(chain, times, effort);
  const problem = { network: chain, initial: chain.initial, isDown: Float64Array.from(chain.isDown) };
  return (await solveTransient(problem, times, chain, effort)).map((chance) => Math.min(1, chance));
}

async function solveTransient(
  problem: Transient,
  times: readonly number[],
  chain: Chain,
  effort: Effort,
): Promise<number[]> {
  const { network, initial, isDown } = problem;
  const rate = jumpRate(network);
  const mostJumps = rate * times[times.length - 1];
  if (!Number.isFinite(mostJumps)) throw effort.outOfRange();
  const [jumping, squaring] = [uniformisationCost(network, mostJumps), squaringCost(network, mostJumps, times.length)];
  const cost = Math.min(jumping, squaring);
  const modest = Math.min(Math.max(MODEST_STEPS, uniformisationCost(network, MODEST_JUMPS)), effort.left / 2);
  const values = times.filter((time) => time === 0).map(() => (isDown ? dot(initial, isDown) : 0));
  const remaining = () => times.slice(values.length);
  if (values.length < times.length && cost > modest && !chain.mayOscillate(network)) {
    const early = remaining().filter((time) => uniformisationCost(network, rate * time) <= modest);
    for (const value of await byUniformisation(problem, early, effort)) values.push(value);
    const deadline = cost <= effort.left ? effort.used + Math.min(cost, effort.left - cost) : Infinity;
    for (const value of await byImplicitStrides(problem, remaining(), deadline, effort)) values.push(value);
  }
  if (values.length === times.length) return values;
  const bounded = squaring < jumping && squaring <= effort.left ? bySquaring : byUniformisation;
  return values.concat(await bounded(problem, remaining(), effort));
}
