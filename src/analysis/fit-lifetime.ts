import { checkFraction, checkOptionNames, checkPositive, checkWhole } from "../core/checks.js";
import { LimitError, MethodError } from "../core/errors.js";
import { runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import { formatCount } from "../display/numbers.js";
import type { Report } from "../display/report.js";
import { describeFit } from "../fit/describe.js";
import { fit } from "../fit/fit.js";
import type { LifetimeFit } from "../fit/types.js";
import { compileModel } from "../model/compile.js";
import type { Model } from "../model/types.js";
import { LIFETIME_OPTION_NAMES, type LifetimesOptions, lifetimeSettingsOf } from "./lifetimes.js";
import { FEWEST_BATCHES, StoppingRule } from "./stopping-rule.js";

export interface FitLifetimeOptions extends Omit<LifetimesOptions, "count"> {
  /** Lifetimes in each batch, from which the rule estimates one shape for each family. Default 50. */
  batchSize?: number;
  /** The run size at which the rule is first tried. Default 40 batches. */
  minCount?: number;
  /** The run size at which to give up on the rule. Default 2,000 batches. */
  maxCount?: number;
  /** The most that the confidence interval of the mean batch shape may reach, as a share of it. Default 0.1. */
  precision?: number;
  /** The most, in size, that the lag-1 autocorrelation of the batch shapes may be. Default 0.05. */
  autocorrelation?: number;
  /** The level of every interval and test. Default 0.95. */
  confidence?: number;
}

const OWN_OPTION_NAMES = ["batchSize", "minCount", "maxCount", "precision", "autocorrelation", "confidence"];
const LARGEST_BATCH = 10_000;
const MOST_BATCHES = 10_000;
const MOST_LIFETIMES = 10_000_000;

/**
 * Simulates a system's lifetimes until Baek et al.'s sequential rule is met, and fits a distribution to them.
 *
 * @example
 * const fitted = await fitLifetime(pair, { seed: 1 });
 * fitted.distribution;
 */
export async function fitLifetime(model: Model, options: FitLifetimeOptions = {}): Promise<LifetimeFit> {
  checkOptionNames("fitLifetime", options, [...OWN_OPTION_NAMES, ...LIFETIME_OPTION_NAMES]);
  const { rule, minCount, maxCount, confidence, simulation } = settingsOf(options);
  const { settings, ...request } = lifetimeSettingsOf(simulation);
  const { batchSize } = rule;

  return runJob("fitLifetime", options, async (job) => {
    const stopping = new StoppingRule(rule, confidence);
    const compiled = compileModel(model);
    const { lifetimeSourceOf } = await import("./life/lifetime-source.js");
    const source = await lifetimeSourceOf(compiled, { ...request, count: minCount }, settings, job);
    let supply = checkStartsUp(await source(minCount));
    let isMet = false;
    while (!isMet && stopping.count < maxCount && !job.isOutOfTime) {
      const end = stopping.count + batchSize;
      if (supply.times.length < end) {
        // A longer run repeats a shorter one, so growing by doubling wastes at most half the work.
        const longer = checkStartsUp(await source(Math.min(maxCount, 2 * stopping.count)));
        supply = longer.times.length > supply.times.length ? longer : { ...supply, events: longer.events };
      }
      if (supply.times.length < end) break;
      stopping.addBatch(supply.times.slice(stopping.count, end), supply.failed.slice(stopping.count, end));
      isMet = end >= minCount && stopping.check();
      job.report(() => ({ fraction: end / Math.max(minCount, end + minCount / 4), detail: `${end} lifetimes` }));
      await job.breathe();
    }

    const count = isMet ? stopping.count : supply.times.length;
    if (count === 0) throw new LimitError("timeLimit ran out before the first lifetime was simulated");
    const { times, failed, scaleError, warnings, events } = supply;
    const data = { times: times.slice(0, count), failed: failed.slice(0, count), scaleError, warnings };
    const fitted = fit(data, { confidence });
    if (!isMet) {
      const limit = stopping.count < maxCount ? "timeLimit" : "maxCount";
      fitted.warnings.unshift(`The stopping rule was not met: ${limit} ended the run at ${count} lifetimes.`);
    }
    const converged = isMet && (scaleError === undefined || supply.converged);
    const effort = { method: supply.method, seed: settings.seed, events, seconds: job.seconds };
    return withReport({ ...fitted, count, converged, rule, trace: stopping.trace, ...effort }, describeLifetimeFit);
  });
}

function settingsOf(options: FitLifetimeOptions) {
  const { batchSize = 50, minCount, maxCount, precision, autocorrelation, confidence, ...simulation } = options;
  checkWhole("batchSize", batchSize, 5, LARGEST_BATCH);
  const mostBatches = Math.min(MOST_BATCHES, Math.floor(MOST_LIFETIMES / batchSize));
  const wholeBatches = (place: string, count: unknown, least: number) =>
    batchSize * Math.ceil(checkWhole(place, count, least, mostBatches * batchSize) / batchSize);
  const fewest = FEWEST_BATCHES * batchSize;
  const least = minCount === undefined ? undefined : wholeBatches("minCount", minCount, fewest);
  const most = wholeBatches(
    "maxCount",
    maxCount ?? Math.max(least ?? 0, Math.min(2000, mostBatches) * batchSize),
    least ?? fewest,
  );
  return {
    rule: {
      batchSize,
      precision: checkFraction("precision", precision ?? 0.1),
      autocorrelation: checkPositive("autocorrelation", autocorrelation ?? 0.05),
    },
    minCount: least ?? Math.min(most, 40 * batchSize),
    maxCount: most,
    confidence: checkFraction("confidence", confidence ?? 0.95),
    simulation,
  };
}

function checkStartsUp<Supply extends { times: number[] }>(supply: Supply): Supply {
  if (!supply.times.includes(0)) return supply;
  throw new MethodError("the system can be down from the start, and a lifetime of 0 fits no family; use curve instead");
}

function describeLifetimeFit(fitted: LifetimeFit): Report {
  const report = describeFit(fitted);
  const { count, converged, seed } = fitted;
  const simulated = `${formatCount(count)} lifetimes${converged ? ", until the stopping rule was met" : ""}`;
  return { ...report, facts: { simulated, ...report.facts, seed: String(seed) } };
}
