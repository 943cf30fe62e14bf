import { checkNonNegative, checkOptionNames } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { type Job, runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import type { RunSettings } from "../execution/converge.js";
import type { Interval } from "../math/interval.js";
import { isStatic } from "../model/compile.js";
import { warningsAbout } from "../model/warnings.js";
import type { SimulationRequest } from "../simulation/planning/choose.js";
import { type Answer, answer, type Question } from "./answer.js";
import { answerFor, baseOf } from "./complement.js";
import { describeEstimate } from "./describe-estimate.js";
import {
  checkAverage,
  ESTIMATE_OPTION_NAMES,
  type EstimateOptions,
  requestOf,
  runSettingsOf,
  takesTime,
  timeOptionsOf,
} from "./options.js";
import type { Diagnostics, Estimate, MeasureName } from "./results.js";
import { checkedSubject, type Subject } from "./subject.js";

export type MeasureOptions = EstimateOptions & { time?: number; average?: boolean };

/** Any measure, by name. */
export async function estimate(input: unknown, measure: MeasureName, options: MeasureOptions): Promise<Estimate> {
  checkOptionNames(measure, options, [...timeOptionsOf(measure), ...ESTIMATE_OPTION_NAMES]);
  checkAverage(options.average, options.time);
  const settings = runSettingsOf(options);
  const subject = checkedSubject(input);
  const request = requestOf(baseOf(measure), timesFor(subject, measure, options.time), options);
  return runJob(measure, options, async (job) => {
    const { intervals, bases, provenance, diagnostics } = await answerMeasure(subject, measure, request, settings, job);
    const result = {
      measure,
      ...(options.time !== undefined && { time: options.time }),
      ...(options.average === true && { average: options.average }),
      ...intervals[0],
      ...(bases && { complement: bases[0] }),
      ...provenance,
      seconds: job.seconds,
      warnings: [...(subject.model ? warningsAbout(subject.model) : []), ...provenance.warnings],
      ...(diagnostics && { diagnostics }),
    };
    return withReport(result, describeEstimate);
  });
}

/** Exactly or by simulation, as the request's method says. */
export function answerMeasure(
  subject: Subject,
  measure: MeasureName,
  request: Question & SimulationRequest,
  settings: RunSettings,
  job: Job,
): Promise<Answer & { bases?: Interval[]; diagnostics?: Diagnostics }> {
  return answerFor(measure, request.precision, (precision) =>
    answer(subject, request, job, async (model) => {
      if (request.average) throw new InputError("average is not available yet by simulation");
      const times = request.times ?? (takesTime(measure) && isStatic(model) ? [0] : undefined);
      // An exact answer does not wait for the samplers to load.
      const { simulateEstimate } = await import("./simulate.js");
      return simulateEstimate(model, { ...request, times, precision }, { ...settings, precision }, job);
    }),
  );
}

export function timesFor({ model }: Subject, measure: MeasureName, time: number | undefined): number[] | undefined {
  if (time !== undefined) return [checkNonNegative("time", time)];
  if (baseOf(measure) !== "unreliability" || (model && isStatic(model))) return undefined;
  const event = measure === "reliability" ? "no" : "a first";
  throw new InputError(`${measure} needs a time: it is the chance of ${event} system failure by then`);
}
