import { checkNonNegative, checkOptionNames } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import { isStatic } from "../model/compile.js";
import { warningsAbout } from "../model/warnings.js";
import { answerMeasure } from "./answer-measure.js";
import { baseOf } from "./complement.js";
import { describeEstimate } from "./describe-estimate.js";
import {
  checkAverage,
  checkDraws,
  ESTIMATE_OPTION_NAMES,
  type MeasureOptions,
  requestOf,
  runSettingsOf,
  timeOptionsOf,
} from "./options.js";
import type { Estimate, MeasureName } from "./results.js";
import { checkedSubject, type Subject } from "./subject.js";

/** Any measure, by name. */
export async function estimate(input: unknown, measure: MeasureName, options: MeasureOptions): Promise<Estimate> {
  checkOptionNames(measure, options, [...timeOptionsOf(measure), "uncertainty", ...ESTIMATE_OPTION_NAMES]);
  checkAverage(options.average, options.time);
  const draws = checkDraws(options.uncertainty);
  const settings = runSettingsOf(options);
  return runJob(measure, options, async (job) => {
    const subject = checkedSubject(input);
    const request = requestOf(baseOf(measure), timesFor(subject, measure, options.time), options);
    const { intervals, bases, provenance, diagnostics } = await answerMeasure(subject, measure, request, settings, job);
    let result: Estimate = {
      measure,
      ...(options.time !== undefined && { time: options.time }),
      ...(options.average === true && { average: options.average }),
      ...intervals[0],
      ...(bases && { complement: bases[0] }),
      ...provenance,
      warnings: [...(subject.model ? warningsAbout(subject.model) : []), ...provenance.warnings],
      ...(diagnostics && { diagnostics }),
    };
    if (draws !== undefined) {
      const { withUncertainty } = await import("./uncertainty/analyse.js");
      result = await withUncertainty(result, subject.model, draws, { ...options, seed: settings.seed }, job);
    }
    result.seconds = job.seconds;
    return withReport(result, describeEstimate);
  });
}

export function timesFor({ model }: Subject, measure: MeasureName, time: number | undefined): number[] | undefined {
  if (time !== undefined) return [checkNonNegative("time", time)];
  if (baseOf(measure) !== "unreliability" || (model && isStatic(model))) return undefined;
  const event = measure === "reliability" ? "no" : "a first";
  throw new InputError(`${measure} needs a time: it is the chance of ${event} system failure by then`);
}
