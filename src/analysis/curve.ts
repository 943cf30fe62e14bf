import { checkChoice, checkNonNegative, checkOptionNames, checkPositive, refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { type Job, runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import { formatNumber } from "../display/numbers.js";
import type { MarkovChain } from "../exact/markov/written.js";
import type { RunSettings } from "../execution/converge.js";
import { doubtsAbout } from "../execution/stopping.js";
import type { Interval } from "../math/interval.js";
import type { CompiledModel } from "../model/compile.js";
import type { Model } from "../model/types.js";
import { warningsAbout } from "../model/warnings.js";
import type { SimulationRequest } from "../simulation/planning/choose.js";
import { assess } from "../simulation/scoring/interval.js";
import { type Answer, answer } from "./answer.js";
import { answerFor, baseOf } from "./complement.js";
import { describeCurve } from "./describe.js";
import { ESTIMATE_OPTION_NAMES, type EstimateOptions, requestOf, runSettingsOf } from "./options.js";
import type { Curve, Provenance } from "./results.js";
import { checkedSubject } from "./subject.js";

export interface CurveOptions extends EstimateOptions {
  /** Default `unreliability`. */
  measure?: Curve["measure"];
  /** The curve's last time: it gets 50 evenly spaced points up to there. Give this or `times`. */
  time?: number;
  /** The times of the points, ascending. */
  times?: number[];
}

const DEFAULT_POINTS = 50;
const MAX_POINTS = 10_000;
/** Earlier points may be this many times less precise than the last before they get a run of their own. */
const SLACK = 3;
/** Where failure is common by the end, the rare start of the curve is not worth many times its cost to know more finely. */
const FINEST_START = 0.05;

/**
 * Reliability, availability or their complements over time, with a 95% interval at each point. `precision` is that of the last point.
 *
 * @example
 * const mission = await curve(pipeline, { time: 25 });
 * curvePlot(mission);
 */
export async function curve(model: Model | MarkovChain, options: CurveOptions): Promise<Curve> {
  checkOptionNames("curve", options, ["measure", "time", "times", ...ESTIMATE_OPTION_NAMES]);
  const measure = checkChoice("measure", options.measure ?? "unreliability", [
    "unreliability",
    "unavailability",
    "reliability",
    "availability",
  ] as const);
  const times = timesOf(options);

  const settings = runSettingsOf(options);

  const request = { ...requestOf(baseOf(measure), times, options), times };
  return runJob(measure, options, async (job) => {
    const subject = checkedSubject(model);
    const { intervals, provenance } = await answerFor(measure, request.precision, (precision) =>
      answer(subject, request, job, (compiled) =>
        simulateCurve(compiled, { ...request, precision }, { ...settings, precision }, job),
      ),
    );
    provenance.warnings.unshift(...(subject.model ? warningsAbout(subject.model) : []));
    const points = times.map((time, i) => ({ time, ...intervals[i] }));
    return withReport({ measure, points, ...provenance }, describeCurve);
  });
}

function timesOf({ time, times }: CurveOptions): number[] {
  if ((time === undefined) === (times === undefined)) throw new InputError("curve needs either time or times");
  if (times === undefined) {
    const last = checkPositive("time", time);
    return Array.from({ length: DEFAULT_POINTS }, (_, i) =>
      i + 1 === DEFAULT_POINTS ? last : (last * (i + 1)) / DEFAULT_POINTS,
    );
  }
  if (!Array.isArray(times) || times.length === 0 || times.length > MAX_POINTS) {
    refuse("times", `a list of 1 to ${MAX_POINTS} times`, times);
  }
  return Array.from(times, (each, i) => {
    checkNonNegative(`times[${i}]`, each);
    return i === 0 || each > times[i - 1]
      ? each
      : refuse(`times[${i}]`, `later than the time before it, ${times[i - 1]}`, each);
  });
}

/**
 * One run scores every time. A sampler that aims at the last time sees few failures long before it, so where the method
 * leaves the choice to us, the times that it served badly get a further run.
 */
async function simulateCurve(
  model: CompiledModel,
  request: SimulationRequest & { times: number[] },
  settings: RunSettings,
  job: Job,
): Promise<Answer> {
  const { simulate } = await import("./simulate.js");
  const mayRefine = ["auto", "simulation", "guided", "twisting"].includes(request.method);
  const intervals: Interval[] = [];
  const runs: Provenance[] = [];
  let open = request.times.map((_, i) => i);
  let aim = settings.precision;
  do {
    const times = open.map((i) => request.times[i]);
    const { plan, tally, provenance } = await simulate(
      model,
      { ...request, times, precision: aim },
      { ...settings, precision: aim },
      job,
      `run ${runs.length}`,
    );
    runs.push(provenance);
    if (runs[0].method === "crude") aim = Math.max(aim, FINEST_START);
    open = open.filter((point, i) => {
      const assessment = assess(plan, tally, tally.scores[i]);
      const { value, lower, upper, precision } = assessment;
      if (!intervals[point] || assessment.contributions > 0) intervals[point] = { value, lower, upper };
      const isSound = precision <= SLACK * aim && doubtsAbout(plan, tally, assessment, aim).length === 0;
      // At time 0 only units with a fixed probability can be down.
      const isKnown = times[i] === 0 && model.groups.every((group) => group.life) && tally.replications > 0;
      if (isKnown) intervals[point] = { value, lower: value, upper: value };
      return !isSound && !isKnown;
    });
  } while (mayRefine && open.length > 0 && runs[runs.length - 1].converged);

  const warnings = new Set(runs.flatMap((run) => run.warnings));
  if (open.length > 0 && runs[0].converged) {
    const latest = formatNumber(request.times[open[open.length - 1]]);
    warnings.add(
      `${open.length} of the points, up to time ${latest}, rest on few failures: their intervals are rough.`,
    );
  }
  const events = runs.reduce((sum, run) => sum + run.events, 0);
  return { intervals, provenance: { ...runs[0], events, seconds: job.seconds, warnings: [...warnings] } };
}
