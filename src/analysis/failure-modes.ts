import { checkOptionNames } from "../core/checks.js";
import { MethodError } from "../core/errors.js";
import { runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import { compileModel, unitName } from "../model/compile.js";
import type { Model } from "../model/types.js";
import { warningsAbout } from "../model/warnings.js";
import { parseFailureMode } from "../simulation/scoring/failure-mode.js";
import { assess } from "../simulation/scoring/interval.js";
import { describeFailureModes } from "./describe.js";
import { timesFor } from "./estimate.js";
import { ESTIMATE_OPTION_NAMES, type EstimateOptions, requestOf, runSettingsOf } from "./options.js";
import type { FailureModes } from "./results.js";

/**
 * Simulates unreliability and splits it by how the system first failed: by which minimal cut set, or by an uncovered
 * fault of which unit. `precision` is that of the total.
 *
 * @example
 * const { modes } = await failureModes(plant, { time: 1000, seed: 1 });
 */
export async function failureModes(
  model: Model,
  options: EstimateOptions & { time?: number } = {},
): Promise<FailureModes> {
  checkOptionNames("failureModes", options, ["time", ...ESTIMATE_OPTION_NAMES]);
  const settings = runSettingsOf(options);
  const compiled = compileModel(model);
  const times = timesFor({ model: compiled }, "unreliability", options.time) ?? [0];
  const request = { ...requestOf("unreliability", times, options), keep: "modes" as const };
  if (request.method === "exact") {
    throw new MethodError("failure modes are found by simulation. For a tree of independent units, cutSets is exact.");
  }
  return runJob("failure modes", options, async (job) => {
    const { simulate } = await import("./simulate.js");
    const { plan, tally, provenance } = await simulate(compiled, request, settings, job);
    const total = assess(plan, tally);
    const modes = Object.entries(tally.modes).map(([key, sums]) => {
      const { cause, units } = parseFailureMode(key);
      const { value, lower, upper } = assess(plan, tally, sums);
      return {
        cause,
        units: units.map((unit) => unitName(compiled, unit)),
        value,
        lower,
        upper,
        share: value / total.value,
      };
    });
    modes.sort((a, b) => b.value - a.value);
    const { value, lower, upper } = total;
    const result = {
      ...(options.time !== undefined && { time: options.time }),
      value,
      lower,
      upper,
      modes,
      ...provenance,
      warnings: [...warningsAbout(compiled), ...provenance.warnings],
    };
    return withReport(result, describeFailureModes);
  });
}
