import { MethodError } from "../../core/errors.js";
import type { Job } from "../../core/job.js";
import type { RunSettings } from "../../execution/converge.js";
import { percent } from "../../execution/stopping.js";
import type { CompiledModel } from "../../model/compile.js";
import { checkFiniteMeans, hasRenewingGaps, hasShortCycles } from "../../simulation/long-run/episode.js";
import type { SimulationRequest } from "../../simulation/planning/choose.js";
import { Pilot } from "../../simulation/planning/pilot.js";
import type { Provenance } from "../results.js";
import { type Simulation, simulate } from "../simulate.js";
import { estimateSystemLife, type SystemLife } from "./system-life.js";

/** Lives of up to this many events are quicker to simulate whole than through their hazard. */
export const SHORT_LIFE = 1e4;
const PILOT_LIVES = 10;

/** The events in a life, from a short pilot. If it ends few lives, that is a rough figure, or only a lower bound. */
export async function eventsPerLife(pilot: Pilot, horizon?: number, enough = SHORT_LIFE): Promise<number> {
  const plan = { measure: "mttf", episode: { kind: "life", horizon }, sampler: { name: "crude" } } as const;
  const { effort, replications, stuck } = await pilot.run(plan, {
    effort: 2 ** 8,
    mostEffort: PILOT_LIVES * enough,
    isEnough: ({ replications }) => replications >= PILOT_LIVES,
  });
  // A system that may never fail is for plain simulation to report.
  return stuck === "frozen" ? 0 : effort / Math.max(0.5, replications);
}

/** A mean time to first failure: over cycles, by whole lives or through the hazard, whichever suits the model. */
export async function simulateMttf(
  model: CompiledModel,
  request: SimulationRequest,
  settings: RunSettings,
  job: Job,
): Promise<{ run: Simulation } | { life: SystemLife; provenance: Provenance }> {
  if (!["auto", "simulation", "guided", "twisting", "restart"].includes(request.method))
    return { run: await simulate(model, request, settings, job) };
  checkFiniteMeans(model);
  const pilot = new Pilot(model, settings.seed, job, "pilot of mttf", Infinity);
  const plainly = async (method: string, earlier: Simulation[] = [], reason?: string) => {
    const run = await simulate(model, { ...request, method }, settings, job);
    run.provenance.events += pilot.events + eventsOf(earlier);
    run.provenance.reason = reason ?? run.provenance.reason;
    return { run };
  };
  if (hasRenewingGaps(model) || (await hasShortCycles(pilot))) return plainly(request.method);
  if (!settings.isMethodNamed && (await eventsPerLife(pilot)) <= SHORT_LIFE)
    return plainly("crude", [], "plain Monte Carlo, as lives are short");

  const life = await estimateSystemLife(model, request, settings, job);
  if (!("obstacle" in life)) return { life, provenance: provenanceOf(life, pilot.events, settings, job) };
  if (!settings.isMethodNamed) return plainly("crude", life.runs, `plain Monte Carlo, as ${life.obstacle}`);
  throw new MethodError(
    `the method "${request.method}" finds mttf from the system's hazard, and cannot here because ${life.obstacle}. The method "crude" applies.`,
  );
}

export function provenanceOf(
  life: SystemLife,
  pilotEvents: number,
  { seed, precision }: RunSettings,
  job: Job,
): Provenance {
  const { runs, converged, hasSettled, mean } = life;
  const warnings = new Set(runs.flatMap(({ provenance }) => provenance.warnings));
  if (!converged && runs.every(({ provenance }) => provenance.converged)) {
    const reached = percent((mean.upper - mean.lower) / (2 * mean.value));
    warnings.add(
      `The hazard is known to ±${percent(precision)}, but the mean life that follows from it only to ±${reached}.`,
    );
  }
  return {
    method: runs[runs.length - 1].provenance.method,
    reason: `the system's hazard, followed until ${hasSettled ? "it settles" : "no system is left"}`,
    converged,
    seed,
    events: pilotEvents + eventsOf(runs),
    seconds: job.seconds,
    warnings: [...warnings],
  };
}

export function eventsOf(runs: Simulation[]): number {
  return runs.reduce((sum, { provenance }) => sum + provenance.events, 0);
}
