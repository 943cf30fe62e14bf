import type { Effort } from "../effort.js";
import { rewardSolver } from "../linear/solver.js";
import { Sequence, type Transient } from "./sequence.js";
import { lastNode, sharpen } from "./sharpen.js";

const FEWEST_STRIDES = 384;
const MOST_STRIDES = 30_000;
/** A sequence that has not settled serves times up to this multiple of the one that it was begun for. */
const REACH = 3;

/**
 * For chains too stiff for uniformisation and too large for squaring. A stride of exponential length is one linear
 * solve, whatever the rates, and k strides give the measure averaged over an Erlang time. `sharpen` undoes the average.
 * Returns the values of the first few times, or of all: it stops at one that it cannot vouch for, or once
 * `effort.used` passes `deadline`.
 */
export async function byImplicitStrides(
  problem: Transient,
  times: readonly number[],
  deadline: number,
  effort: Effort,
): Promise<number[]> {
  const values: number[] = [];
  let strides = FEWEST_STRIDES;
  while (values.length < times.length && strides <= MOST_STRIDES) {
    const rate = strides / times[values.length];
    const sequence = await exponentialStrides(problem, rate, effort);
    const known = values.length;
    for (const time of times.slice(known)) {
      if (rate * time > REACH * strides && !sequence.isSettled) break;
      for (let count = sequence.length; count <= lastNode(rate * time) && !sequence.isSettled; count++) {
        if (effort.used > deadline) return values;
        await sequence.extendTo(count);
      }
      const value = sharpen((count) => sequence.at(count), rate * time);
      if (value === undefined) break;
      values.push(value);
    }
    if (values.length === known) strides *= 4;
  }
  return values;
}

async function exponentialStrides(problem: Transient, rate: number, effort: Effort): Promise<Sequence> {
  const { network } = problem;
  const untilStrideEnds = await rewardSolver({ ...network, leak: network.leak.map((leak) => leak + rate) }, effort);
  return new Sequence(problem, {
    leaked: () => untilStrideEnds(network.leak),
    expected: (values) => untilStrideEnds(values.map((value) => value * rate)),
  });
}
