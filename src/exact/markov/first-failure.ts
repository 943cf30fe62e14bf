import { allStates, type Chain, dot, gather, type Network, restrictedTo } from "./network.js";

/** A chain until the system first fails: the up states that it can reach before then. Failures are the leaks. */
export interface UpPart {
  readonly network: Network;
  readonly initial: Float64Array;
  /** The chance of being down at time 0. */
  readonly downAtStart: number;
}

export function upPartOf(chain: Chain): UpPart {
  const states = reachableStates(chain, chain.initial, (state) => !chain.isDown[state]);
  return {
    network: restrictedTo(chain, states),
    initial: gather(chain.initial, states),
    downAtStart: dot(chain.initial, chain.isDown),
  };
}

/** The allowed states that a chain can reach through allowed states, nearest first. */
export function reachableStates(
  { size, start, target }: Network,
  initial: Float64Array,
  isAllowed: (state: number) => boolean,
): number[] {
  const states = Array.from(allStates(size).filter((state) => initial[state] > 0 && isAllowed(state)));
  const isReached = new Uint8Array(size);
  for (const state of states) isReached[state] = 1;
  for (const state of states) {
    for (let edge = start[state]; edge < start[state + 1]; edge++) {
      const next = target[edge];
      if (isReached[next] || !isAllowed(next)) continue;
      isReached[next] = 1;
      states.push(next);
    }
  }
  return states;
}

/** Whether a system that is down can come up again. */
export function canRecover({ start, target, isDown }: Chain): boolean {
  return isDown.some(
    (down, state) => down && target.subarray(start[state], start[state + 1]).some((next) => !isDown[next]),
  );
}
