import type { Job } from "../core/job.js";
import type { RunSettings } from "../execution/converge.js";
import type { Interval } from "../math/interval.js";
import { isStatic } from "../model/compile.js";
import type { SimulationRequest } from "../simulation/planning/choose.js";
import { type Answer, answer, type Question } from "./answer.js";
import { answerFor } from "./complement.js";
import { takesTime } from "./options.js";
import type { Diagnostics, MeasureName } from "./results.js";
import type { Subject } from "./subject.js";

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
      const times = request.times ?? (takesTime(measure) && isStatic(model) ? [0] : undefined);
      // An exact answer does not wait for the samplers to load.
      const { simulateEstimate } = await import("./simulate-estimate.js");
      return simulateEstimate(model, { ...request, times, precision }, { ...settings, precision }, job);
    }),
  );
}
