import type { MarkovChain } from "../exact/markov/written.js";
import type { Model } from "../model/types.js";
import { estimate } from "./estimate.js";
import type { EstimateOptions } from "./options.js";
import type { Estimate } from "./results.js";

/**
 * The chance of a first system failure by `time`. A tree of fixed probabilities needs no time.
 *
 * @example
 * await unreliability(pipeline, { time: 25, precision: 0.1, seed: 1 });
 */
export function unreliability(
  model: Model | MarkovChain,
  options: EstimateOptions & { time?: number } = {},
): Promise<Estimate> {
  return estimate(model, "unreliability", options);
}

/**
 * The chance that the system is down at `time`; without a time, the long-run share of time that it is down.
 *
 * @example
 * await unavailability(pipeline);
 */
export function unavailability(
  model: Model | MarkovChain,
  options: EstimateOptions & { time?: number } = {},
): Promise<Estimate> {
  return estimate(model, "unavailability", options);
}

/**
 * The mean time to the system's first failure.
 *
 * @example
 * await mttf(pair, { precision: 0.01 });
 */
export function mttf(model: Model | MarkovChain, options: EstimateOptions = {}): Promise<Estimate> {
  return estimate(model, "mttf", options);
}

/**
 * The mean time between system failures in the long run, down time included.
 *
 * @example
 * await mtbf(pipeline, { seed: 1 });
 */
export function mtbf(model: Model | MarkovChain, options: EstimateOptions = {}): Promise<Estimate> {
  return estimate(model, "mtbf", options);
}
