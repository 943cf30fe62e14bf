import type { Job } from "../core/job.js";
import type { RunSettings } from "../execution/converge.js";
import type { CompiledModel } from "../model/compile.js";
import type { SimulationRequest } from "../simulation/planning/choose.js";
import { assess } from "../simulation/scoring/interval.js";
import type { Answer } from "./answer.js";
import { simulateMttf } from "./life/rare-mttf.js";
import type { Diagnostics } from "./results.js";
import { type Simulation, simulate } from "./simulate.js";

export async function simulateEstimate(
  model: CompiledModel,
  request: SimulationRequest,
  settings: RunSettings,
  job: Job,
): Promise<Answer & { diagnostics: Diagnostics }> {
  const found =
    request.measure === "mttf"
      ? await simulateMttf(model, request, settings, job)
      : { run: await simulate(model, request, settings, job) };
  if ("life" in found) {
    const { mean, runs } = found.life;
    return { intervals: [mean], provenance: found.provenance, diagnostics: diagnosticsOf(runs[runs.length - 1]) };
  }
  const { plan, tally, provenance } = found.run;
  const { value, lower, upper } = assess(plan, tally);
  return { intervals: [{ value, lower, upper }], provenance, diagnostics: diagnosticsOf(found.run) };
}

function diagnosticsOf({ plan, tally, restart }: Simulation): Diagnostics {
  const { contributions, effectiveSampleSize, largestShare } = assess(plan, tally);
  return {
    replications: tally.replications,
    contributions,
    effectiveSampleSize,
    largestShare,
    ...(restart && { restart }),
  };
}
