import type { MarkovChain } from "../exact/markov/written.js";
import type { Model } from "../model/types.js";
import { estimate } from "./estimate.js";
import type { MeasureOptions } from "./options.js";
import type { Estimate } from "./results.js";

/**
 * The chance of a first system failure by `time`. A tree of fixed probabilities needs no time.
 *
 * @example
 * await unreliability(pipeline, { time: 25, precision: 0.1, seed: 1 });
 */
export function unreliability(
  model: Model | MarkovChain,
  options: Omit<MeasureOptions, "average"> = {},
): Promise<Estimate> {
  return estimate(model, "unreliability", options);
}

/**
 * The chance that the system is down at `time`; without a time, the long-run share of time that it is down.
 * With `average`, the mean from 0 to `time`, which IEC 61508 calls PFDavg.
 *
 * @example
 * await unavailability(pipeline);
 */
export function unavailability(model: Model | MarkovChain, options: MeasureOptions = {}): Promise<Estimate> {
  return estimate(model, "unavailability", options);
}

/**
 * The chance of no system failure by `time`. `precision` is that of the smaller of this and the unreliability.
 *
 * @example
 * await reliability(pipeline, { time: 25 });
 */
export function reliability(
  model: Model | MarkovChain,
  options: Omit<MeasureOptions, "average"> = {},
): Promise<Estimate> {
  return estimate(model, "reliability", options);
}

/**
 * The chance that the system is up at `time`, or with `average` the mean until then; without a time, the long-run share
 * of time that it is up. `precision` is that of the smaller of this and the unavailability.
 *
 * @example
 * await availability(pipeline);
 */
export function availability(model: Model | MarkovChain, options: MeasureOptions = {}): Promise<Estimate> {
  return estimate(model, "availability", options);
}

/**
 * The mean time to the system's first failure.
 *
 * @example
 * await mttf(pair, { precision: 0.01 });
 */
export function mttf(
  model: Model | MarkovChain,
  options: Omit<MeasureOptions, "time" | "average"> = {},
): Promise<Estimate> {
  return estimate(model, "mttf", options);
}

/**
 * The mean time between system failures in the long run, down time included.
 *
 * @example
 * await mtbf(pipeline, { seed: 1 });
 */
export function mtbf(
  model: Model | MarkovChain,
  options: Omit<MeasureOptions, "time" | "average"> = {},
): Promise<Estimate> {
  return estimate(model, "mtbf", options);
}
