import { MethodError } from "../../../core/errors.js";
import type { Distribution } from "../../../distributions/types.js";
import type { CompiledModel } from "../../../model/compile.js";
import { constantRate, type Group, obstacleToPhases, phasesOf } from "../../../model/groups.js";
import { Influence } from "../../../model/influence.js";
import { alwaysActiveNodes } from "../../../model/spares.js";
import type { ExactQuestion } from "../../types.js";
import { MAX_PHASES } from "../limits.js";

/** Whether a group's hazard changes with age, in a way that its phases do not follow. */
export function ages({ life, isPhased }: Group): boolean {
  return life !== undefined && !isPhased && constantRate(life) === undefined;
}

/** Whether a unit of the group can ever be in the course of being switched in. */
export function switches({ switchover, repair, replacement, active, count }: Group, isInspected = false): boolean {
  return switchover !== undefined && (repair !== undefined || active < count || isInspected || !!replacement?.takes);
}

/** Whether a failed unit can ever have to wait for a crew. */
export function crewsAreScarce({ groups, crewCount }: CompiledModel): boolean {
  return groups.reduce((sum, { repair, count }) => sum + (repair ? count : 0), 0) > crewCount;
}

export function endsAtFirstFailure({ measure }: ExactQuestion): boolean {
  return measure === "unreliability" || measure === "mttf";
}

/**
 * Throws a `MethodError` that names the first feature for which a state and the time are not memory enough. With
 * `allowsJumps`, the caller takes care of the chain's `jumps`.
 */
export function checkMarkovian(model: CompiledModel, question: ExactQuestion, allowsJumps = false): void {
  const untilFailure = endsAtFirstFailure(question);
  const obstacle =
    obstacleInTimes(model, allowsJumps) ?? obstacleInAgeing(withPhases(model, untilFailure), untilFailure);
  if (obstacle) throw new MethodError(obstacle);
}

/** Follows gamma lives phase by phase, unless all hazards can follow from the time alone, which takes fewer states. */
export function withPhases(model: CompiledModel, untilFailure: boolean): CompiledModel {
  // The order by risk goes by a unit's age, which its phase does not tell.
  if (!obstacleInAgeing(model, untilFailure) || (model.crewOrder === "risk" && crewsAreScarce(model))) return model;
  const canBePhased = (group: Group) => ages(group) && hasPhases(group.life) && !obstacleToPhases(group);
  return { ...model, groups: model.groups.map((group) => (canBePhased(group) ? { ...group, isPhased: true } : group)) };
}

const hasPhases = (distribution: Distribution | undefined) => (phasesOf(distribution)?.count ?? Infinity) <= MAX_PHASES;

function obstacleInTimes({ groups, groupOf, inspections }: CompiledModel, allowsJumps: boolean): string | undefined {
  const inspected = new Set(inspections.flatMap(({ units }) => Array.from(units, (unit) => groupOf[unit])));
  for (const [index, group] of groups.entries()) {
    const { name, life, repair, switchover, replacement } = group;
    if (repair && !hasPhases(repair)) return `the repair time of ${name} is ${repair.family}`;
    if (switches(group, inspected.has(index)) && !hasPhases(switchover)) {
      return `the switch-over time of ${name} is ${switchover?.family}`;
    }
    if (life?.family === "fixed") return `the life of ${name} is fixed`;
    if (group.isPhased && !hasPhases(life)) return `the life of ${name} has more than ${MAX_PHASES} phases`;
    if (replacement?.age) return `${name} is replaced at an age`;
    if (replacement && !allowsJumps) return `${name} is replaced at fixed times`;
    if (replacement?.takes && !hasPhases(replacement.takes)) {
      return `the replacement time of ${name} is ${replacement.takes.family}`;
    }
  }
  for (const { units, every, first } of inspections) {
    const { name } = groups[groupOf[units[0]]];
    if (typeof every === "number" ? !allowsJumps : first !== undefined) return `${name} is inspected at a fixed time`;
    if (typeof every !== "number" && !hasPhases(every))
      return `the time between inspections of ${name} is ${every.family}`;
  }
  return undefined;
}

/** Why the age of some unit does not follow from the time alone, or its hazard is not one that can be integrated. */
function obstacleInAgeing(model: CompiledModel, untilFailure: boolean): string | undefined {
  const { groups, inspections, restrictions, suspendsWhileDown } = model;
  const ageing = groups.filter(ages);
  if (ageing.length === 0) return undefined;
  const lifeOf = ({ name, life }: Group) => `the life of ${name} is ${life?.family}`;
  const repaired = ageing.find(({ repair }) => repair) ?? groups.find(({ repair }) => repair);
  if (repaired)
    return ages(repaired)
      ? `${lifeOf(repaired)} and it is repaired`
      : `${lifeOf(ageing[0])} and ${repaired.name} is repaired`;
  if (inspections.length > 0 || groups.some(({ replacement }) => replacement)) {
    return `${lifeOf(ageing[0])} and units are inspected or replaced`;
  }
  const isActive = alwaysActiveNodes(model.structure);
  const mayRest = ({ active, first, count }: Group) =>
    active < count || isActive.subarray(first, first + count).includes(0);
  const resting = ageing.find((group) => mayRest(group) && group.dormancy !== 1);
  if (resting) return `${lifeOf(resting)} and its spares age at another rate than its working units`;
  const held = restrictions.flatMap(({ rule, inputs }) => [...inputs.subarray(rule === "sequence" ? 1 : 0)]);
  for (const node of held.length > 0 ? new Influence(model).reaching(held) : []) {
    const group = node < model.unitCount && groups[model.groupOf[node]];
    if (group && ages(group)) return `${lifeOf(group)} and a restriction can hold it back`;
  }
  if (suspendsWhileDown && !untilFailure && groups.some((group) => switches(group))) {
    return `${lifeOf(ageing[0])} and ageing is suspended during switch-overs`;
  }
  const irregular = ageing.find(({ life }) => !hasRegularHazard(life as Distribution));
  return irregular && `${lifeOf(irregular)} with a hazard that is too irregular to integrate`;
}

/** Whether time × hazard is smooth and grows, and the mean is finite. */
function hasRegularHazard(life: Distribution): boolean {
  const { family, threshold = 0, shape = 2 } = life as { family: string; threshold?: number; shape?: number };
  return family === "loglogistic"
    ? shape > 1
    : ["weibull", "gamma", "lognormal", "normal"].includes(family) && !threshold;
}
