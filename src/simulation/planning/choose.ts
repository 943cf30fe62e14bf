import { checkFraction } from "../../core/checks.js";
import { MethodError } from "../../core/errors.js";
import type { CompiledModel } from "../../model/compile.js";
import { featuresOf } from "../../model/features.js";
import type { Measure } from "../../model/types.js";
import { tuneTwisting } from "../fleet/tune.js";
import { tuneGuided } from "../guided/tune.js";
import { checkFiniteMeans, hasCycles, hasRenewingGaps, longestMeanWork, longRunEpisode } from "../long-run/episode.js";
import { type RestartChoices, tuneRestart } from "../restart/tune.js";
import type { Tally } from "../scoring/tally.js";
import { holdContest, obstacleToGuiding } from "./contest.js";
import type { Pilot, PilotBudget } from "./pilot.js";
import { type Episode, goalOf, type Plan, type Setting, type Stretch } from "./plan.js";

export interface SimulationRequest extends RestartChoices {
  measure: Measure;
  /** Ascending. Absent for `mttf`, `mtbf` and the long run. */
  times?: number[];
  /** For `unavailability`: the mean from 0 to the one time. */
  average?: boolean;
  /** A sampler's name. Any other leaves the choice to pilots. */
  method: string;
  precision: number;
  /** For `mttf`: asks instead for the reciprocal of the hazard of a first failure, between two times or in the long run. */
  hazard?: { between?: Stretch["between"] };
  biasFraction?: number;
  keep?: Plan["keep"];
}

export interface Choice {
  plan: Plan;
  reason: string;
  /** For RESTART: a crude pilot to measure its gain against. */
  natural?: Tally;
  warnings: string[];
}

const DEFAULT_BIAS_FRACTION = 0.5;
const CRUDE = { name: "crude" } as const;

/** If many replications pass without a failure, a longer look would not show enough of them to judge by. */
const NATURAL_PILOT: PilotBudget = {
  effort: 2 ** 12,
  mostEffort: 2 ** 23,
  isEnough: ({ effort, hits, replications }) => effort >= 2 ** 14 || (hits === 0 && replications >= 500),
};

/** The plan for a request: the sampler that was named or that pilots find best, tuned. */
export async function choosePlan(request: SimulationRequest, pilot: Pilot): Promise<Choice> {
  const { measure, method, keep } = request;
  if (method === "forcing" || method === "biasing") return planForced(request, pilot.model);
  const { episode, warnings } = await episodeFor(request, pilot);
  const setting = { measure, episode, keep };
  const { plan, reason, natural } = await planFor(setting, request, pilot);
  if (plan.sampler.name === "crude" && episode.kind === "cycle") plan.episode = cyclesInARow(pilot.model.unitCount);
  return { plan, reason: `${reason}${describeEpisode(plan.episode)}`, warnings, natural };
}

/** Most cycles are two events long, and cost less to simulate than to tally and to rewind. */
function cyclesInARow(unitCount: number): Episode {
  return { kind: "cycle", leastEvents: Math.min(4096, Math.max(256, 64 * unitCount)) };
}

async function episodeFor(
  { measure, times, average, method, hazard }: SimulationRequest,
  pilot: Pilot,
): Promise<{ episode: Episode; warnings: string[] }> {
  if (times) return { episode: { kind: "mission", times, ...(average && { average }) }, warnings: [] };
  checkFiniteMeans(pilot.model);
  if (measure !== "mttf") return longRunEpisode(pilot);
  if (hazard) return longRunEpisode(pilot, hazard.between);
  const cycle = hasRenewingGaps(pilot.model) ? "gap" : hasCycles(pilot.model) ? "cycle" : "life";
  return { episode: { kind: method === "crude" ? "life" : cycle }, warnings: [] };
}

async function planFor(setting: Setting, request: SimulationRequest, pilot: Pilot): Promise<Omit<Choice, "warnings">> {
  const sumsDownTime = goalOf(setting) === "downTime";
  const crude = { ...setting, sampler: CRUDE, ...(sumsDownTime && { longOutage: longestMeanWork(pilot.model) }) };
  switch (request.method) {
    case "crude":
      return { plan: crude, reason: "plain Monte Carlo" };
    case "restart": {
      const natural = await pilot.run(crude, NATURAL_PILOT);
      const sampler = await tuneRestart(setting, pilot, natural, request);
      return { plan: { ...setting, sampler }, reason: "splitting by distance to failure", natural };
    }
    case "twisting": {
      const sampler = await tuneTwisting(setting, pilot, await pilot.run(crude, NATURAL_PILOT));
      return { plan: { ...setting, sampler }, reason: "exponential twisting" };
    }
    case "guided": {
      const obstacle = obstacleToGuiding(setting, pilot.model);
      if (obstacle)
        throw new MethodError(`the method "guided" does not apply, as ${obstacle}. The method "crude" does.`);
      const { settings } = await tuneGuided(setting, pilot, await pilot.run(crude, NATURAL_PILOT), request.precision);
      return { plan: { ...setting, sampler: settings }, reason: "importance splitting" };
    }
    default:
      if (crude.episode.kind === "life")
        return { plan: crude, reason: "plain Monte Carlo, as the system has no regenerative cycles" };
      return holdContest(crude, await pilot.run(crude, NATURAL_PILOT), request.precision, pilot);
  }
}

function planForced(
  { measure, times, method, keep, biasFraction = DEFAULT_BIAS_FRACTION }: SimulationRequest,
  model: CompiledModel,
): Choice {
  const planned = featuresOf(model).find((feature) => feature === "inspections" || feature === "planned replacements");
  if (planned)
    throw new MethodError(`the method "${method}" knows nothing of ${planned}. The method "simulation" applies.`);
  if (measure !== "unreliability" || !times) {
    throw new MethodError(
      `the method "${method}" forces failures into a mission, so it finds only unreliability. The method "simulation" applies.`,
    );
  }
  const setting = { measure, episode: { kind: "mission" as const, times }, keep };
  if (method === "forcing")
    return { plan: { ...setting, sampler: { name: "forcing" } }, reason: "forced transitions", warnings: [] };
  const sampler = { name: "biasing", biasFraction: checkFraction("biasFraction", biasFraction) } as const;
  return { plan: { ...setting, sampler }, reason: "forced transitions and failure biasing", warnings: [] };
}

function describeEpisode({ kind }: Episode): string {
  return kind === "cycle" || kind === "gap"
    ? ", over regenerative cycles"
    : kind === "stretch"
      ? ", after a warm-up"
      : "";
}
