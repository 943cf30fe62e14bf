import { MethodError } from "../../core/errors.js";
import type { CompiledModel } from "../../model/compile.js";
import { evaluateStructure } from "../../model/evaluate.js";
import { Engine } from "../engine/engine.js";
import { type UnitGroup, unitGroupsOf } from "../engine/unit-group.js";
import type { Pilot, PilotBudget } from "../planning/pilot.js";
import type { Episode } from "../planning/plan.js";
import { isClockwork, longRunStarter } from "./stationary-start.js";

const FEWEST_PILOT_CYCLES = 20;
const CYCLE_PILOT: PilotBudget = {
  effort: 2 ** 9,
  mostEffort: 2 ** 13,
  isEnough: ({ replications }) => replications >= FEWEST_PILOT_CYCLES,
};
const MOST_WARM_UP_EVENTS = 2e5;
const FEWEST_STRETCH_EVENTS = 200;
const DRIFT_TRIALS = 24;

/** Why the system never comes back to its starting state with its past forgotten, or undefined if it does. */
export function obstacleToCycles(model: CompiledModel): string | undefined {
  for (const group of unitGroupsOf(model)) {
    if (!group.repair) return `${group.spec.name} is never repaired`;
    if (group.ages) return `${group.spec.name} ages`;
  }
  if (evaluateStructure(model.structure, [])) return "the system is down from the start";
  return undefined;
}

/** Regenerative cycles where they are short, because they need no warm-up; otherwise stretches after a warm-up. */
export async function longRunEpisode(pilot: Pilot): Promise<{ episode: Episode; warnings: string[] }> {
  const groups = unitGroupsOf(pilot.model);
  checkHasLongRun(groups, pilot.model);
  if (await hasShortCycles(pilot)) return { episode: { kind: "cycle" }, warnings: [] };

  const repaired = groups.flatMap((group) =>
    group.life && group.repair ? [{ ...group, life: group.life, repair: group.repair }] : [],
  );
  const eventRate = repaired.reduce(
    (sum, { spec, life, repair }) => sum + (2 * spec.count) / (life.mean + repair.mean),
    0,
  );
  const longest = MOST_WARM_UP_EVENTS / eventRate;
  const interact = pilot.model.crewCount < pilot.model.unitCount || pilot.model.suspendsWhileDown;
  let warmUp = 0;
  for (const { life, repair, switchover, ages, hasStandby, hasFixedLife, spec } of repaired) {
    const lives = hasFixedLife ? 30 : ages && (interact || hasStandby || spec.load) ? 2 : 0;
    warmUp = Math.max(warmUp, lives * life.mean, 3 * repair.quantile(0.999), 10 * (switchover?.mean ?? 0));
  }
  warmUp = Math.min(warmUp, longest);
  const warnings: string[] = [];
  while ((interact || repaired.some(({ spec }) => spec.load)) && (await isDrifting(pilot, warmUp))) {
    if (warmUp >= longest) {
      warnings.push("The system was still settling after the longest warm-up, so the value may be biased.");
      break;
    }
    warmUp = Math.min(4 * warmUp, longest);
  }
  return {
    episode: { kind: "stretch", warmUp, length: Math.max(4 * warmUp, FEWEST_STRETCH_EVENTS / eventRate) },
    warnings,
  };
}

async function hasShortCycles(pilot: Pilot): Promise<boolean> {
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

function checkHasLongRun(groups: UnitGroup[], model: CompiledModel): void {
  const refuse = (cause: string): never => {
    throw new MethodError(
      `${cause}, so there is no long run to simulate. Ask for unavailability at a time, or for mttf.`,
    );
  };
  if (!groups.some((group) => group.repair)) refuse("no unit is ever repaired");
  for (const { spec, ages, life, repair } of groups) {
    if (ages && repair && spec.improvement < 1) refuse(`imperfect repair makes ${spec.name} older without end`);
    const mayBeSpared = spec.load?.factors.includes(0) || (model.suspendsWhileDown && !model.structure.isCoherent);
    if (life && !repair && mayBeSpared) refuse(`${spec.name} is never repaired, and may or may not fail in the end`);
  }
}

/** Whether the number of down units still changes, beyond chance, after this warm-up. */
async function isDrifting(pilot: Pilot, warmUp: number): Promise<boolean> {
  const engine = new Engine(pilot.model);
  if (engine.state.groups.every(isClockwork)) return false;
  engine.reseed(pilot.seed, `drift ${warmUp}`);
  const startInTheLongRun = longRunStarter(engine);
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
    startInTheLongRun();
    // The early look starts before the warm-up ends, which leaves a margin.
    const change = meanDownCount(warmUp / 4, warmUp) - meanDownCount(warmUp, 4 * warmUp);
    sum += change;
    squares += change * change;
    await pilot.job.breathe();
  }
  pilot.events += engine.events;
  pilot.effort += engine.events;
  return Math.abs(sum) > 2.5 * Math.sqrt(squares);
}
