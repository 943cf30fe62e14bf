import { lawOf } from "../../distributions/law.js";
import type { CompiledModel } from "../../model/compile.js";
import { featuresOf } from "../../model/features.js";
import { constantRate } from "../../model/groups.js";
import { StructureTracker } from "../engine/structure-tracker.js";
import { type GroupTimes, groupTimesOf } from "./group-times.js";

/** The load on the crews around the time `at`, as if no unit waited. */
export function trafficOf(model: CompiledModel, at?: number): { failureRate: number; repairCount: number } {
  let failureRate = 0;
  let repairCount = 0;
  for (const times of groupTimesOf(model)) {
    const rate = times.failureRateAt(at);
    failureRate += rate;
    repairCount += rate * times.repairTime;
  }
  return { failureRate, repairCount };
}

/** About how many events there are in a unit of time around `at`, of the groups that pass a test. */
export function eventRateOf(
  model: CompiledModel,
  at?: number,
  counts: (times: GroupTimes) => boolean = () => true,
): number {
  // A random clock with a memory ticks whether or not there is anything to find.
  const visits = model.inspections.map(({ every }) =>
    typeof every === "number" || constantRate(every) ? 0 : 1 / lawOf(every).mean,
  );
  const rates = groupTimesOf(model).map((times) => (counts(times) ? times.eventRateAt(at) : 0));
  return [...visits, ...rates].reduce((sum, rate) => sum + rate, 0);
}

/** About how many it takes to reach a time. */
export function eventsBy(model: CompiledModel, time: number, counts?: (times: GroupTimes) => boolean): number {
  return time * eventRateOf(model, time / 2, counts);
}

/** A generous figure for the share of its time that a unit waits for a crew, around the time `at`. */
export function waitingShare(model: CompiledModel, at: number): number {
  const { repairCount } = trafficOf(model, at);
  const load = Math.min(1, repairCount / model.crewCount);
  return Math.min(1, ((repairCount / model.unitCount) * load ** Math.sqrt(model.crewCount)) / (1 - load)) || 0;
}

/** How long the system takes to forget which units were down, and to go from its usual state to a failure. */
export function repairMemory(model: CompiledModel, at?: number): number {
  const longest = groupTimesOf(model).reduce((most, { memory }) => Math.max(most, memory), 0);
  const { failureRate, repairCount } = trafficOf(model, at);
  if (model.crewCount >= model.unitCount || repairCount === 0) return longest;
  // In mean repairs, for an M/M/c queue: its relaxation time, and its likeliest way up, which mirrors the way down.
  const relaxation = 1 / Math.max(0, Math.sqrt(model.crewCount) - Math.sqrt(repairCount)) ** 2;
  const climb = new StructureTracker(model.structure).fewestToFail / Math.max(0, model.crewCount - repairCount) || 0;
  const repairs = Math.min(4 * relaxation + 2 * climb, (3 * model.unitCount) / repairCount);
  return Math.max(longest, (repairs * repairCount) / failureRate);
}

/** Whether a group's ages run their course whatever the other groups do, so that it can settle while they are held still. */
export function settlesByGroup(model: CompiledModel): boolean {
  return featuresOf(model).every((feature) => ["priority gates", "dependencies", "common causes"].includes(feature));
}

/** By group: for how many of its lives a spare gate or a restriction remembers which of its units were at work. */
export function livesUnderSpareGates(model: CompiledModel): number[] {
  const { structure, unitCount, restrictions, groups, groupOf } = model;
  const wears = groupTimesOf(model).some(({ group, renewal }) => group.wears && renewal === Infinity);
  const spares = structure.gates.filter(({ kind, switchesBack }) => kind === "spare" && (wears || !switchesBack));
  const nodes = new Set([...spares, ...(wears ? restrictions : [])].flatMap(({ inputs }) => [...inputs]));
  const lives = groups.map(() => 0);
  for (const node of nodes) {
    if (node < unitCount)
      lives[groupOf[node]] = 3 * spares.reduce((most, { inputs }) => Math.max(most, inputs.length), 1);
    else for (const input of structure.gates[node - unitCount].inputs) nodes.add(input);
  }
  return lives;
}

/** By group: how long it takes to forget its start. */
export function settlingTimesOf(model: CompiledModel): number[] {
  const lives = livesUnderSpareGates(model);
  const own = groupTimesOf(model).map((times, index) => {
    if (lives[index] === 0 || !times.life) return times.settlingTime;
    return times.growsOlder ? Infinity : Math.max(times.settlingTime, lives[index] * times.lifeAt());
  });
  const longest = own.reduce((most, time) => Math.max(most, time), 0);
  return settlesByGroup(model) ? own : own.map(() => longest);
}
