import type { Job } from "../core/job.js";
import { converge, type RunSettings, taskFor } from "../execution/converge.js";
import type { CompiledModel } from "../model/compile.js";
import { isBusyFleet } from "../simulation/planning/busy.js";
import { choosePlan, type SimulationRequest } from "../simulation/planning/choose.js";
import { obstacleToGuiding } from "../simulation/planning/contest.js";
import { Pilot } from "../simulation/planning/pilot.js";
import type { Plan } from "../simulation/planning/plan.js";
import { type RestartDiagnostics, reportOnRestart } from "../simulation/restart/report.js";
import { roundingWarningsOf, weaknessOf } from "../simulation/scoring/caveats.js";
import type { Tally } from "../simulation/scoring/tally.js";
import { objectionOf } from "./cross-check.js";
import type { Provenance } from "./results.js";

/** Pilots that were cut shorter than this would choose badly. */
const LEAST_PILOT_CEILING = 1e6;
const LEAST_CHECK_EFFORT = 1e8;
const CHECK_EFFORTS = 10;

export interface Simulation {
  plan: Plan;
  tally: Tally;
  provenance: Provenance;
  restart: RestartDiagnostics | undefined;
}

/**
 * Pilots, then the main run, then a check by another sampler if the model has a feature on which this one is known to
 * miss paths. Several runs under one seed take different `name`s, to be independent.
 */
export async function simulate(
  model: CompiledModel,
  request: SimulationRequest,
  settings: RunSettings,
  job: Job,
  name = "run",
): Promise<Simulation> {
  const run = await simulateOnce(model, request, settings, job, name);
  const { plan, tally, provenance } = run;
  const weakness = weaknessOf(model, plan, tally);
  if (!weakness) return run;
  if (!provenance.converged || plan.sampler.name === "guided") {
    provenance.warnings.push(weakness);
    return run;
  }
  const method = checkerOf(plan, model);
  // A check that costs far more than the run is of no use to someone who chose the sampler for its speed.
  const maxEvents = settings.maxEvents ?? Math.max(LEAST_CHECK_EFFORT, CHECK_EFFORTS * tally.effort);
  const check = await simulateOnce(
    model,
    { ...request, method, keep: undefined },
    { ...settings, maxEvents },
    job,
    `check of ${name}`,
  );
  const objection = objectionOf(check, run);
  provenance.events += check.provenance.events;
  provenance.seconds = job.seconds;
  provenance.converged = objection === undefined;
  if (objection) provenance.warnings.push(`${weakness} ${objection}`);
  else provenance.reason += `, borne out by "${method}"`;
  return run;
}

function checkerOf(plan: Plan, model: CompiledModel): "crude" | "guided" | "twisting" {
  if (isBusyFleet(plan, model) && plan.sampler.name !== "twisting") return "twisting";
  return obstacleToGuiding(plan, model) ? "crude" : "guided";
}

async function simulateOnce(
  model: CompiledModel,
  request: SimulationRequest,
  settings: RunSettings,
  job: Job,
  name: string,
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
    warnings: [...(shortfall === undefined ? [] : [shortfall]), ...warnings, ...roundingWarningsOf(model, plan, tally)],
  };
  const { sampler } = plan;
  const restart =
    sampler.name === "restart" && natural && tally.hits > 0
      ? reportOnRestart(plan, sampler, tally, natural)
      : undefined;
  return { plan, tally, provenance, restart };
}
