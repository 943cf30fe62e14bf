import { checkChoice, checkFraction, checkOptionNames, checkPositive, checkWhole } from "../core/checks.js";
import { runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import { compileModel } from "../model/compile.js";
import type { Model } from "../model/types.js";
import { describeLifetimes } from "./describe.js";
import { runSettingsOf, SIMULATION_OPTION_NAMES, type SimulationOptions } from "./options.js";
import type { Lifetimes } from "./results.js";

export interface LifetimesOptions extends SimulationOptions {
  /** How many lifetimes. Default 1,000. For one seed, a smaller count gives the first of a larger one that is found the same way. */
  count?: number;
  /** Stop each history at this time. A system that is still up then gives a censored lifetime. */
  horizon?: number;
  /** `auto`, the default, draws from the system's estimated hazard if whole lives take too long. `crude` never does. */
  method?: "auto" | "crude";
  /** If they are so drawn: the half width of the mean life's 95% interval, over that mean. Default 0.05. */
  curvePrecision?: number;
}

export const LIFETIME_OPTION_NAMES = ["horizon", "method", "curvePrecision", ...SIMULATION_OPTION_NAMES];

const DEFAULT_COUNT = 1000;
const MAX_COUNT = 20_000_000;

/**
 * Simulates independent times to the system's first failure, however rare that is.
 *
 * @example
 * const times = await lifetimes(pair, { count: 10_000, seed: 1 });
 * fit(times);
 */
export async function lifetimes(model: Model, options: LifetimesOptions = {}): Promise<Lifetimes> {
  checkOptionNames("lifetimes", options, ["count", ...LIFETIME_OPTION_NAMES]);
  const count = checkWhole("count", options.count ?? DEFAULT_COUNT, 1, MAX_COUNT);
  const { settings, ...request } = lifetimeSettingsOf(options);
  return runJob("lifetimes", options, async (job) => {
    const compiled = compileModel(model);
    const { lifetimeSourceOf } = await import("./life/lifetime-source.js");
    const source = await lifetimeSourceOf(compiled, { ...request, count }, settings, job);
    const drawn = await source(count);
    return withReport({ ...drawn, seed: settings.seed, seconds: job.seconds }, describeLifetimes);
  });
}

export function lifetimeSettingsOf({ horizon, method = "auto", curvePrecision, ...simulation }: LifetimesOptions) {
  const precision = curvePrecision === undefined ? undefined : checkFraction("curvePrecision", curvePrecision);
  return {
    horizon: horizon === undefined ? undefined : checkPositive("horizon", horizon),
    isPlain: checkChoice("method", method, ["auto", "crude"]) === "crude",
    settings: runSettingsOf({ ...simulation, precision }),
  };
}
