import { checkNonNegative, checkOptionNames } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import { isStatic } from "../model/compile.js";
import type { Measure } from "../model/types.js";
import { assess } from "../simulation/interval.js";
import { answer } from "./answer.js";
import { describeEstimate } from "./describe.js";
import { ESTIMATE_OPTION_NAMES, type EstimateOptions, methodOf, runSettingsOf } from "./options.js";
import type { Estimate } from "./results.js";
import { simulate } from "./simulate.js";
import { checkedSubject, type Subject } from "./subject.js";

/** Any of the four measures, by name. */
export async function estimate(
  input: unknown,
  measure: Measure,
  options: EstimateOptions & { time?: number },
): Promise<Estimate> {
  const takesTime = measure === "unreliability" || measure === "unavailability";
  checkOptionNames(measure, options, takesTime ? ["time", ...ESTIMATE_OPTION_NAMES] : ESTIMATE_OPTION_NAMES);
  const { time, thresholds, retrials, biasFraction } = options;
  const method = methodOf(options);
  const settings = runSettingsOf(options);
  return runJob(measure, options, async (job) => {
    const subject = checkedSubject(input);
    const times = timesFor(subject, measure, time);
    const { intervals, provenance, diagnostics } = await answer(
      subject,
      { measure, times, method },
      job,
      async (model) => {
        const request = { measure, method, thresholds, retrials, biasFraction, precision: settings.precision };
        const simulatedTimes = times ?? (takesTime && isStatic(model) ? [0] : undefined);
        const { plan, tally, provenance } = await simulate(model, { ...request, times: simulatedTimes }, settings, job);
        const { value, lower, upper, contributions, effectiveSampleSize, largestShare } = assess(plan, tally);
        const diagnostics = { replications: tally.replications, contributions, effectiveSampleSize, largestShare };
        return { intervals: [{ value, lower, upper }], provenance, diagnostics };
      },
    );
    const result = {
      measure,
      ...(times && { time }),
      ...intervals[0],
      ...provenance,
      ...(diagnostics && { diagnostics }),
    };
    return withReport(result, describeEstimate);
  });
}

export function timesFor({ model }: Subject, measure: Measure, time: number | undefined): number[] | undefined {
  if (time !== undefined) return [checkNonNegative("time", time)];
  if (measure !== "unreliability" || (model && isStatic(model))) return undefined;
  throw new InputError("unreliability needs a time: it is the chance of a first system failure by then");
}
