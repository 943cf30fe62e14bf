import { checkOptionNames, checkPositive, checkWhole } from "../core/checks.js";
import { LimitError } from "../core/errors.js";
import { runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import { formatNumber } from "../display/numbers.js";
import { batchesOf } from "../execution/batches.js";
import { DEFAULT_MAX_EVENTS, explainStuck, taskFor } from "../execution/converge.js";
import { compileModel } from "../model/compile.js";
import type { Model } from "../model/types.js";
import type { Plan } from "../simulation/planning/plan.js";
import { emptyTally, mergeTally } from "../simulation/scoring/tally.js";
import { describeLifetimes } from "./describe.js";
import { runSettingsOf, SIMULATION_OPTION_NAMES, type SimulationOptions } from "./options.js";
import type { Lifetimes } from "./results.js";

export interface LifetimesOptions extends SimulationOptions {
  /** How many lifetimes. Default 1,000. For one seed, a smaller count gives the first of a larger one. */
  count?: number;
  /** Stop each history at this time. A system that is still up then gives a censored lifetime. */
  horizon?: number;
}

const DEFAULT_COUNT = 1000;
const MAX_COUNT = 20_000_000;
/** From this share of the budget on, the pace so far tells whether the rest will do. */
const SHARE_BEFORE_FORECAST = 0.05;

/**
 * Simulates independent times to the system's first failure.
 *
 * @example
 * const times = await lifetimes(pair, { count: 10_000, seed: 1 });
 * fit(times);
 */
export async function lifetimes(model: Model, options: LifetimesOptions = {}): Promise<Lifetimes> {
  checkOptionNames("lifetimes", options, ["count", "horizon", ...SIMULATION_OPTION_NAMES]);
  const count = checkWhole("count", options.count ?? DEFAULT_COUNT, 1, MAX_COUNT);
  const horizon = options.horizon === undefined ? undefined : checkPositive("horizon", options.horizon);
  const { seed, maxEvents = DEFAULT_MAX_EVENTS, hasTimeLimit, placement } = runSettingsOf(options);
  const plan: Plan = {
    measure: "mttf",
    episode: { kind: "life", horizon },
    sampler: { name: "crude" },
    keep: "lifetimes",
  };
  const task = taskFor(plan, seed, maxEvents);

  return runJob("lifetimes", options, async (job) => {
    const tally = emptyTally();
    for await (const batch of batchesOf(compileModel(model), task, job, placement)) {
      mergeTally(tally, batch);
      const done = tally.lifetimes.length;
      if (done >= count) break;
      if (tally.stuck) throw new LimitError(explainStuck(task, tally));
      const needed = (tally.effort / done) * count;
      if (!hasTimeLimit && tally.effort > SHARE_BEFORE_FORECAST * maxEvents && needed > 1.5 * maxEvents) {
        throw new LimitError(
          `${count} lifetimes would take about ${formatNumber(needed, 2)} events, past the budget of ${formatNumber(maxEvents)}. ` +
            "Ask for fewer, give a shorter horizon to get censored lifetimes, or raise maxEvents.",
        );
      }
      job.report(() => ({ fraction: done / count, detail: `${done} of ${count}` }));
    }
    const signed = tally.lifetimes.slice(0, count);
    const result = {
      times: signed.map(Math.abs),
      failed: signed.map((time) => time >= 0),
      converged: signed.length === count,
      seed,
      events: tally.events,
      seconds: job.seconds,
    };
    return withReport(result, describeLifetimes);
  });
}
