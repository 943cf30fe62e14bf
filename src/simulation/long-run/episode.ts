import { MethodError } from "../../core/errors.js";
import type { CompiledModel } from "../../model/compile.js";
import { evaluateStructure } from "../../model/evaluate.js";
import { Engine } from "../engine/engine.js";
import { type UnitGroup, unitGroupsOf } from "../engine/unit-group.js";
import type { Pilot, PilotBudget } from "../planning/pilot.js";
import type { Episode, Stretch } from "../planning/plan.js";
import { hasUnevenSpares } from "../structure/uneven-spares.js";
import { StationaryStart } from "./stationary-start.js";
import { growsOlder, isClockwork, isRepaired, lifeAt, repairMemory, spreadOf, trafficOf } from "./time-scales.js";

const FEWEST_PILOT_CYCLES = 20;
const CYCLE_PILOT: PilotBudget = {
  effort: 2 ** 9,
  mostEffort: 2 ** 13,
  isEnough: ({ replications }) => replications >= FEWEST_PILOT_CYCLES,
};
const MOST_WARM_UP_EVENTS = 2e5;
const FEWEST_STRETCH_EVENTS = 200;
const DRIFT_TRIALS = 24;
const LEAD_LIVES = 3;
/** A life is regular if its spread is below this many repairs. */
const REGULAR_LIFE = 30;

/** Why the system never comes back to its starting state with its past forgotten, or undefined if it does. */
export function obstacleToCycles(model: CompiledModel): string | undefined {
  for (const group of unitGroupsOf(model)) {
    if (!group.life && group.spec.probability === 0) continue;
    if (!group.repair) return `${group.spec.name} is never repaired`;
    if (group.ages) return `${group.spec.name} ages`;
  }
  if (evaluateStructure(model.structure, [])) return "the system is down from the start";
  return undefined;
}

/**
 * Regenerative cycles where they are short, because they need no warm-up; otherwise stretches after a warm-up. With
 * `between`, the stretches lie between those times, so imperfect repair is allowed.
 */
export async function longRunEpisode(
  pilot: Pilot,
  between?: Stretch["between"],
): Promise<{ episode: Episode; warnings: string[] }> {
  const { model } = pilot;
  const at = between?.[1];
  const groups = unitGroupsOf(model);
  checkHasLongRun(groups, model, at);
  if (await hasShortCycles(pilot)) return { episode: { kind: "cycle" }, warnings: [] };

  const eventRate = 2 * trafficOf(model, at).failureRate;
  const longest = MOST_WARM_UP_EVENTS / eventRate;
  const stretchAfter = (warmUp: number): Stretch => ({
    kind: "stretch",
    warmUp,
    // The start itself costs about an event a unit.
    length: Math.max(4 * warmUp, Math.max(FEWEST_STRETCH_EVENTS, 2 * model.unitCount) / eventRate),
    leads: groups.map((group) => leadOf(group, model, warmUp, at)),
    between,
  });
  let episode = stretchAfter(Math.min(leastWarmUp(groups, model, at), longest));
  const mayDrift = unitsInteract(model) || groups.some(({ repair, spec }) => repair && spec.load);
  while (mayDrift && at === undefined && (await isDrifting(pilot, episode))) {
    if (episode.warmUp >= longest)
      return {
        episode,
        warnings: ["The system was still settling after the longest warm-up, so the value may be biased."],
      };
    episode = stretchAfter(Math.min(4 * episode.warmUp, longest));
  }
  return { episode, warnings: [] };
}

function unitsInteract({ crewCount, unitCount, suspendsWhileDown }: CompiledModel): boolean {
  return crewCount < unitCount || suspendsWhileDown;
}

function leastWarmUp(groups: UnitGroup[], model: CompiledModel, at: number | undefined): number {
  const { failureRate, downCount } = trafficOf(model, at);
  let warmUp = repairMemory(model, at);
  for (const group of groups.filter(isRepaired)) {
    const { life, ages, hasFixedLife } = group;
    // A wait does not age a unit. It shifts its next failure, which shows only if lives are about as regular as that.
    const feelsWaits = ages && unitsInteract(model) && spreadOf(life) < (REGULAR_LIFE * downCount) / failureRate;
    const lives = hasFixedLife ? 30 : feelsWaits ? 2 : 0;
    warmUp = Math.max(warmUp, lives * lifeAt(group, at));
  }
  return warmUp;
}

/** How much earlier than the warm-up a group must start, because spares, load or repairs shape its units' ages. */
function leadOf(group: UnitGroup, model: CompiledModel, warmUp: number, at: number | undefined): number {
  if (!isRepaired(group)) return 0;
  const { ages, hasStandby, spec } = group;
  const needsLives = ages ? hasStandby || spec.load || growsOlder(group) : hasUnevenSpares(model, spec);
  const lead = needsLives ? LEAD_LIVES * lifeAt(group, at) : 0;
  // Few different leads make few stages.
  return lead > warmUp ? 2 ** Math.ceil(Math.log2(lead)) : 0;
}

export async function hasShortCycles(pilot: Pilot): Promise<boolean> {
  if (obstacleToCycles(pilot.model)) return false;
  const plan = { measure: "mtbf", episode: { kind: "cycle" }, sampler: { name: "crude" } } as const;
  const { replications, stuck } = await pilot.run(plan, CYCLE_PILOT);
  return !stuck && replications >= FEWEST_PILOT_CYCLES;
}

export function longestMeanWork(model: CompiledModel): number {
  return unitGroupsOf(model).reduce(
    (longest, { repair, switchover }) => Math.max(longest, repair?.mean ?? 0, switchover?.mean ?? 0),
    0,
  );
}

/** A sample mean would look settled where the true one is infinite. */
export function checkFiniteMeans(model: CompiledModel): void {
  for (const group of unitGroupsOf(model)) {
    const endless = (["life", "repair", "switchover"] as const).find((law) => group[law]?.mean === Infinity);
    if (endless) {
      throw new MethodError(
        `the ${endless} of ${group.spec.name} has an infinite mean, so no mean time or long run can be simulated. Ask for a measure at a time.`,
      );
    }
  }
}

function checkHasLongRun(groups: UnitGroup[], model: CompiledModel, at: number | undefined): void {
  const refuse = (cause: string): never => {
    throw new MethodError(
      `${cause}, so there is no long run to simulate. Ask for unavailability at a time, or for mttf.`,
    );
  };
  if (!groups.some((group) => group.repair)) refuse("no unit is ever repaired");
  for (const group of groups) {
    const { spec, life, repair } = group;
    if (growsOlder(group) && at === undefined) refuse(`imperfect repair makes ${spec.name} older without end`);
    const mayBeSpared = spec.load?.factors.includes(0) || (model.suspendsWhileDown && !model.structure.isCoherent);
    if (life && !repair && mayBeSpared) refuse(`${spec.name} is never repaired, and may or may not fail in the end`);
  }
}

/** Whether the number of down units still changes, beyond chance, after this warm-up. */
async function isDrifting(pilot: Pilot, stretch: Stretch): Promise<boolean> {
  if (pilot.job.isOutOfTime) return false;
  const { warmUp } = stretch;
  const engine = new Engine(pilot.model);
  if (engine.state.groups.every(isClockwork)) return false;
  engine.reseed(pilot.seed, `drift ${warmUp}`);
  const start = new StationaryStart(engine, stretch);
  const meanDownCount = (from: number, to: number): number => {
    const looks = 32;
    let sum = 0;
    for (let look = 1; look <= looks; look++) {
      engine.runUntil(from + ((to - from) * look) / looks);
      sum += engine.state.downCount;
    }
    return sum / looks;
  };
  let sum = 0;
  let squares = 0;
  for (let trial = 0; trial < DRIFT_TRIALS && !pilot.job.isOutOfTime; trial++) {
    engine.reset();
    start.draw();
    const { time } = engine.state;
    // The early look starts before the warm-up ends, which leaves a margin.
    const change = meanDownCount(time + warmUp / 4, time + warmUp) - meanDownCount(time + warmUp, time + 4 * warmUp);
    sum += change;
    squares += change * change;
    await pilot.job.breathe();
  }
  pilot.events += engine.events;
  pilot.effort += engine.events;
  return Math.abs(sum) > 2.5 * Math.sqrt(squares);
}
