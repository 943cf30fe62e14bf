import { checkNonNegative, checkOptionNames } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import { isStatic } from "../model/compile.js";
import type { Measure } from "../model/types.js";
import { warningsAbout } from "../model/warnings.js";
import { answer } from "./answer.js";
import { describeEstimate } from "./describe.js";
import {
  checkAverage,
  ESTIMATE_OPTION_NAMES,
  type EstimateOptions,
  requestOf,
  runSettingsOf,
  takesTime,
  timeOptionsOf,
} from "./options.js";
import type { Estimate } from "./results.js";
import { checkedSubject, type Subject } from "./subject.js";

/** Any of the four measures, by name. */
export async function estimate(
  input: unknown,
  measure: Measure,
  options: EstimateOptions & { time?: number; average?: boolean },
): Promise<Estimate> {
  checkOptionNames(measure, options, [...timeOptionsOf(measure), ...ESTIMATE_OPTION_NAMES]);
  const { time, average } = options;
  checkAverage(average, time);
  if (options.average) throw new InputError("average is not available yet");
  const settings = runSettingsOf(options);
  const subject = checkedSubject(input);
  const request = requestOf(measure, timesFor(subject, measure, time), options);
  return runJob(measure, options, async (job) => {
    const { intervals, provenance, diagnostics } = await answer(subject, request, job, async (model) => {
      const times = request.times ?? (takesTime(measure) && isStatic(model) ? [0] : undefined);
      // An exact answer does not wait for the samplers to load.
      const { simulateEstimate } = await import("./simulate.js");
      return simulateEstimate(model, { ...request, times }, settings, job);
    });
    const result = {
      measure,
      ...(time !== undefined && { time }),
      ...(average && { average }),
      ...intervals[0],
      ...provenance,
      warnings: [...(subject.model ? warningsAbout(subject.model) : []), ...provenance.warnings],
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
