import { MethodError } from "../../../core/errors.js";
import { ExponentialLaw } from "../../../distributions/exponential.js";
import { lawOf } from "../../../distributions/law.js";
import type { Distribution } from "../../../distributions/types.js";
import type { CompiledModel } from "../../../model/compile.js";
import { refuseFeatures } from "../../../model/features.js";
import type { Group } from "../../../model/groups.js";
import type { ExactQuestion } from "../../types.js";

/** The rate of a distribution whose hazard is constant. */
export function constantRate(distribution: Distribution | undefined): number | undefined {
  const law = distribution && lawOf(distribution);
  return law instanceof ExponentialLaw ? law.hazard(0) : undefined;
}

/** Whether a group's hazard changes with age. */
export function ages({ life }: Group): boolean {
  return life !== undefined && constantRate(life) === undefined;
}

/** Whether a unit of the group can ever be in the course of being switched in. */
export function switches({ switchover, repair, active, count }: Group): boolean {
  return switchover !== undefined && (repair !== undefined || active < count);
}

/** Whether a failed unit can ever have to wait for a crew. */
export function crewsAreScarce({ groups, crewCount }: CompiledModel): boolean {
  return groups.reduce((sum, { repair, count }) => sum + (repair ? count : 0), 0) > crewCount;
}

export function endsAtFirstFailure({ measure }: ExactQuestion): boolean {
  return measure === "unreliability" || measure === "mttf";
}

/** Throws a `MethodError` that names the first feature for which a state and the time are not memory enough. */
export function checkMarkovian(model: CompiledModel, question: ExactQuestion): void {
  refuseFeatures(model);
  const obstacle = findObstacle(model, question);
  if (obstacle) throw new MethodError(obstacle);
}

function findObstacle({ groups, suspendsWhileDown }: CompiledModel, question: ExactQuestion): string | undefined {
  for (const group of groups) {
    const { name, life, repair, switchover } = group;
    if (repair && !constantRate(repair)) return `the repair time of ${name} is ${repair.family}`;
    if (switches(group) && !constantRate(switchover)) return `the switch-over time of ${name} is ${switchover?.family}`;
    if (life?.family === "fixed") return `the life of ${name} is fixed`;
  }
  const ageing = groups.filter(ages);
  if (ageing.length === 0) return undefined;
  const lifeOf = ({ name, life }: Group) => `the life of ${name} is ${life?.family}`;
  const repaired = ageing.find(({ repair }) => repair) ?? groups.find(({ repair }) => repair);
  if (repaired)
    return ages(repaired)
      ? `${lifeOf(repaired)} and it is repaired`
      : `${lifeOf(ageing[0])} and ${repaired.name} is repaired`;
  const resting = ageing.find(({ active, count, dormancy }) => active < count && dormancy !== 1);
  if (resting) return `${lifeOf(resting)} and its spares age at another rate than its working units`;
  if (suspendsWhileDown && !endsAtFirstFailure(question) && groups.some(switches)) {
    return `${lifeOf(ageing[0])} and ageing is suspended during switch-overs`;
  }
  return undefined;
}
