import type { Job } from "../core/job.js";
import { converge, type RunSettings, taskFor } from "../execution/converge.js";
import type { CompiledModel } from "../model/compile.js";
import { choosePlan, type SimulationRequest } from "../simulation/planning/choose.js";
import { Pilot } from "../simulation/planning/pilot.js";
import type { Plan } from "../simulation/planning/plan.js";
import { type RestartDiagnostics, reportOnRestart } from "../simulation/restart/report.js";
import { caveatsOf } from "../simulation/scoring/caveats.js";
import { assess } from "../simulation/scoring/interval.js";
import type { Tally } from "../simulation/scoring/tally.js";
import type { Answer } from "./answer.js";
import type { Diagnostics, Provenance } from "./results.js";

/** Pilots that were cut shorter than this would choose badly. */
const LEAST_PILOT_CEILING = 1e6;

export interface Simulation {
  plan: Plan;
  tally: Tally;
  provenance: Provenance;
  restart: RestartDiagnostics | undefined;
}

/** Pilots, then the main run. Several runs under one seed take different `name`s, to be independent. */
export async function simulate(
  model: CompiledModel,
  request: SimulationRequest,
  settings: RunSettings,
  job: Job,
  name = "run",
): Promise<Simulation> {
  const { seed, maxEvents } = settings;
  const pilot = new Pilot(model, seed, job, `pilot of ${name}`, Math.max(LEAST_PILOT_CEILING, maxEvents ?? Infinity));
  const { plan, reason, warnings, natural } = await choosePlan(request, pilot);
  const { tally, shortfall } = await converge(model, taskFor(plan, seed, maxEvents, name), settings, job);
  const provenance = {
    method: plan.sampler.name,
    reason,
    converged: shortfall === undefined,
    seed,
    events: pilot.events + tally.events,
    seconds: job.seconds,
    warnings: [...(shortfall === undefined ? [] : [shortfall]), ...warnings, ...caveatsOf(model, plan, tally)],
  };
  const { sampler } = plan;
  const restart =
    sampler.name === "restart" && natural && tally.hits > 0
      ? reportOnRestart(plan, sampler, tally, natural)
      : undefined;
  return { plan, tally, provenance, restart };
}

export async function simulateEstimate(
  model: CompiledModel,
  request: SimulationRequest,
  settings: RunSettings,
  job: Job,
): Promise<Answer & { diagnostics: Diagnostics }> {
  const { plan, tally, provenance, restart } = await simulate(model, request, settings, job);
  const { value, lower, upper, contributions, effectiveSampleSize, largestShare } = assess(plan, tally);
  const diagnostics = {
    replications: tally.replications,
    contributions,
    effectiveSampleSize,
    largestShare,
    ...(restart && { restart }),
  };
  return { intervals: [{ value, lower, upper }], provenance, diagnostics };
}
