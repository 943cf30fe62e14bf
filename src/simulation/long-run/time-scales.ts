import type { Law } from "../../distributions/types.js";
import type { CompiledModel } from "../../model/compile.js";
import { StructureTracker } from "../engine/structure-tracker.js";
import { type UnitGroup, unitGroupsOf } from "../engine/unit-group.js";

/** A cumulative hazard that all but one life in a thousand ends within. */
const NEARLY_ALL = 7;
const OPERATING_STEPS = 32;

export type Repaired = UnitGroup & { life: Law; repair: Law };

export function isRepaired(group: UnitGroup): group is Repaired {
  return group.life !== undefined && group.repair !== undefined;
}

/** Whether its repairs leave it older each time, so that it never settles. */
export function growsOlder({ ages, repair, spec }: UnitGroup): boolean {
  return ages && repair !== undefined && spec.improvement < 1;
}

/** Units with fixed lives and fixed repairs keep step for ever, so their starting ages are never forgotten. */
export function isClockwork({ hasFixedLife, spec }: UnitGroup): boolean {
  return hasFixedLife && spec.repair?.family === "fixed";
}

/** Roughly the time from a repair to the next failure, for a unit that has operated this long in all. */
function lifeAfter(group: Repaired, operated: number): number {
  const { life, spec } = group;
  return growsOlder(group)
    ? Math.min(life.residualLife((1 - spec.improvement) * operated, 1), 10 * operated + life.mean)
    : life.mean;
}

/** The same around the time `at`, which matters only under imperfect repair. */
export function lifeAt(group: Repaired, at = 0): number {
  return lifeAfter(group, group.spec.age + at);
}

/** The operating time behind a unit at the time `at`, if it never waits for a crew. */
export function operatedBy(group: Repaired, at: number): number {
  const step = at / OPERATING_STEPS;
  let operated = group.spec.age;
  for (let i = 0; i < OPERATING_STEPS; i++)
    operated += step / (1 + group.repair.mean / lifeAfter(group, operated + step / 2));
  return operated;
}

/** The load on the crews around the time `at`, as if no unit waited. */
export function trafficOf(model: CompiledModel, at?: number): { failureRate: number; downCount: number } {
  let failureRate = 0;
  let downCount = 0;
  for (const group of unitGroupsOf(model).filter(isRepaired)) {
    const { active, count, dormancy } = group.spec;
    const rate = (active + dormancy * (count - active)) / (lifeAt(group, at) + group.repair.mean);
    failureRate += rate;
    downCount += rate * group.repair.mean;
  }
  return { failureRate, downCount };
}

/** About how many events it takes to reach a time, of the groups that pass a test. */
export function eventsBy(
  model: CompiledModel,
  time: number,
  counts: (group: UnitGroup) => boolean = () => true,
): number {
  return unitGroupsOf(model)
    .filter(isRepaired)
    .filter(counts)
    .reduce((sum, group) => sum + (2 * group.spec.count * time) / (lifeAt(group, time / 2) + group.repair.mean), 0);
}

/** A generous figure for the share of its time that a unit waits for a crew, around the time `at`. */
export function waitingShare(model: CompiledModel, at: number): number {
  const { downCount } = trafficOf(model, at);
  const load = Math.min(1, downCount / model.crewCount);
  return Math.min(1, ((downCount / model.unitCount) * load ** Math.sqrt(model.crewCount)) / (1 - load)) || 0;
}

/** About a standard deviation. */
export function spreadOf(law: Law): number {
  return (law.quantile(0.84) - law.quantile(0.16)) / 2;
}

/** How long the system takes to forget which units were down, and to go from its usual state to a failure. */
export function repairMemory(model: CompiledModel, at?: number): number {
  const longestWork = unitGroupsOf(model).reduce((longest, group) => Math.max(longest, workMemory(group)), 0);
  const { failureRate, downCount } = trafficOf(model, at);
  if (model.crewCount >= model.unitCount || failureRate === 0) return longestWork;
  // In mean repairs, for an M/M/c queue: its relaxation time, and its likeliest way up, which mirrors the way down.
  const relaxation = 1 / Math.max(0, Math.sqrt(model.crewCount) - Math.sqrt(downCount)) ** 2;
  const climb = new StructureTracker(model.structure).fewestToFail / Math.max(0, model.crewCount - downCount) || 0;
  const repairs = Math.min(4 * relaxation + 2 * climb, (3 * model.unitCount) / downCount);
  return Math.max(longestWork, (repairs * downCount) / failureRate);
}

function workMemory({ repair, switchover }: UnitGroup): number {
  return Math.max(3 * (repair?.quantile(0.999) ?? 0), 10 * (switchover?.mean ?? 0));
}

/** How long a group takes to forget that its units were new at once. Under imperfect repair, to fail many times. */
export function settlingTime(group: UnitGroup): number {
  const { life, repair, ages, hasStandby, spec } = group;
  if (!life) return 0;
  if (!repair) return (spec.count - spec.active + 1) * life.inverseLogSurvival(-2 * NEARLY_ALL);
  const work = workMemory(group);
  if (!ages) return work;
  // The phase of a renewal process fades by a factor of exp(2π²v²) in a cycle whose coefficient of variation is v.
  const cycle = life.mean + repair.mean;
  const cycles = Math.max(3, (cycle / Math.hypot(spreadOf(life), spreadOf(repair))) ** 2 / 4);
  const renewed = Math.max(cycles * cycle, life.inverseLogSurvival(-NEARLY_ALL));
  const kept = 1 - spec.improvement;
  // Spares are not called on evenly, so how long each has operated is known only by simulating it.
  if (kept > 0 && hasStandby) return Infinity;
  const manyFailures = kept > 0 ? life.inverseLogSurvival(-40 * kept) / kept : 0;
  return work + Math.max(renewed * (hasStandby ? spec.count / spec.active : 1), manyFailures);
}
