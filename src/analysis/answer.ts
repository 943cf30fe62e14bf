import { LimitError, MethodError } from "../core/errors.js";
import type { Job } from "../core/job.js";
import { withProbabilitiesFor } from "../exact/timed-probabilities.js";
import type { ExactAnswer } from "../exact/types.js";
import type { Interval } from "../math/interval.js";
import type { CompiledModel } from "../model/compile.js";
import type { Measure } from "../model/types.js";
import type { Method, Provenance } from "./results.js";
import { solveExactly } from "./solve-exactly.js";
import type { Subject } from "./subject.js";

export interface Question {
  measure: Measure;
  /** Ascending. */
  times?: number[];
  /** The mean from 0 to each time. */
  average?: boolean;
  method: Method;
}

export interface Answer {
  /** One for each time, or else one. */
  intervals: Interval[];
  /** For an exact chance: that of being up instead, where the solver has it in its own right. */
  complements?: number[];
  provenance: Provenance;
}

/** Solves a question exactly where the method allows or demands it, and otherwise hands it to `bySimulation`. */
export async function answer<Simulated extends Answer>(
  { model: written, chain }: Subject,
  { measure, times, average, method }: Question,
  job: Job,
  bySimulation: (model: CompiledModel) => Promise<Simulated>,
): Promise<Answer & Partial<Simulated>> {
  const mayBeExact = method === "auto" || method === "exact";
  const exactly = ({ values, complements, solver, warnings = [] }: ExactAnswer) =>
    ({
      intervals: values.map((value) => ({ value, lower: value, upper: value })),
      complements,
      provenance: {
        method: "exact",
        reason: `solved by ${solver}`,
        converged: true,
        seed: null,
        events: 0,
        seconds: job.seconds,
        warnings,
      },
    }) as Answer as Answer & Partial<Simulated>;

  if (chain) {
    if (!mayBeExact)
      throw new MethodError(`the method "${method}" needs a model of components; a Markov chain takes "exact"`);
    const { solveChain } = await import("../exact/markov/solve-written.js");
    return exactly(await solveChain(chain, { measure, times, average, job, onlyIfQuick: false }));
  }
  const model = withProbabilitiesFor(written, { measure, times, average });
  if (!mayBeExact) return bySimulation(model);
  // No sampler follows a probability that changes with the time.
  const canBeSimulated = !model.parameters?.slots.some(({ cell }) => cell.isTimed);
  const onlyIfQuick = method === "auto" && canBeSimulated;
  const outcome = await solveExactly(model, { measure, times, average, job, onlyIfQuick });
  if ("values" in outcome) return exactly(outcome);
  if (!onlyIfQuick) {
    const advice = canBeSimulated ? ' The method "simulation" applies.' : "";
    const message = `${measure} cannot be solved exactly: ${outcome.obstacles}.${advice}`;
    throw outcome.isTooLarge ? new LimitError(message) : new MethodError(message);
  }
  const simulated = await bySimulation(model);
  simulated.provenance.whyNotExact = outcome.obstacles;
  return simulated;
}
