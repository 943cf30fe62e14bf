import type { ExactQuestion } from "../types.js";
import type { Effort } from "./effort.js";
import { longRunUnavailability, meanTimeBetweenFailures, meanTimeToFailure } from "./long-run.js";
import type { Chain } from "./network.js";
import { unavailabilityAt, unreliabilityAt } from "./transient/transient.js";

/** Answers a question about a chain of constant rates, all of whose states can be reached. */
export async function measureChain(chain: Chain, { measure, times }: ExactQuestion, effort: Effort): Promise<number[]> {
  switch (measure) {
    case "unreliability":
      return unreliabilityAt(chain, times ?? [0], effort);
    case "unavailability":
      return times ? unavailabilityAt(chain, times, effort) : [await longRunUnavailability(chain, effort)];
    case "mttf":
      return [await meanTimeToFailure(chain, effort)];
    case "mtbf":
      return [await meanTimeBetweenFailures(chain, effort)];
  }
}

export function describeSize(states: number): string {
  return `a Markov chain of ${states} state${states === 1 ? "" : "s"}`;
}
