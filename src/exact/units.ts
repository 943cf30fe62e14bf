import { MethodError } from "../core/errors.js";
import { ExponentialLaw } from "../distributions/exponential.js";
import { lawOf } from "../distributions/law.js";
import type { Law } from "../distributions/types.js";
import { integrate } from "../math/quadrature.js";
import type { CompiledModel } from "../model/compile.js";
import type { Group } from "../model/groups.js";
import { allocateChances, type Chance, type Chances } from "./chances.js";

/** How each unit of a group stands at a time. At Infinity it is the long run. */
export type History = (time: number) => Chance;

/** Below this share of a unit's age, a time's hazard would lose digits as a difference of cumulative hazards. */
const SHORT_TIME = 1e-3;

/** The chances of all units at one time, from one history for each group. */
export function unitChances({ groups, unitCount }: CompiledModel, histories: History[], time: number): Chances {
  const chances = allocateChances(unitCount);
  groups.forEach(({ first, count }, index) => {
    const { down, up } = histories[index](time);
    for (let unit = first; unit < first + count; unit++) {
      chances.down[unit] = down;
      chances.up[unit] = up;
    }
  });
  return chances;
}

/** Down means that the unit has failed at least once. */
export function firstFailureHistory({ life, probability, age }: Group): History {
  if (!life) return () => ({ down: probability, up: 1 - probability });
  const law = lawOf(life);
  return (time) => {
    const hazard = time === Infinity ? Infinity : hazardAfter(law, law instanceof ExponentialLaw ? 0 : age, time);
    return { down: -Math.expm1(-hazard), up: Math.exp(-hazard) };
  };
}

function hazardAfter(law: Law, age: number, time: number): number {
  const behind = age === 0 ? 0 : law.logSurvival(age);
  if (behind === -Infinity) return time > 0 ? Infinity : 0;
  if (behind === 0 || time >= SHORT_TIME * age) return behind - law.logSurvival(age + time);
  return integrate((elapsed) => law.hazard(age + elapsed), 0, time).value;
}

/** With repairs, at finite times. */
export function pointHistory(group: Group): History {
  if (!group.life || !group.repair) return firstFailureHistory(group);
  const [life, repair] = [lawOf(group.life), lawOf(group.repair)];
  if (!(life instanceof ExponentialLaw && repair instanceof ExponentialLaw)) {
    throw new MethodError(`${group.name} is repaired, and its life and repair are not both exponential`);
  }
  const settled = renewalShares(life, repair);
  return (time) => {
    const exponent = -(time / life.mean + time / repair.mean);
    return { down: -settled.down * Math.expm1(exponent), up: settled.up + settled.down * Math.exp(exponent) };
  };
}

/** With repairs, in the long run. */
export function longRunHistory(group: Group): History {
  if (!group.life || !group.repair) return firstFailureHistory(group);
  const life = lawOf(group.life);
  if (group.improvement < 1 && !(life instanceof ExponentialLaw)) {
    throw new MethodError(`${group.name} has imperfect repair`);
  }
  const settled = renewalShares(life, lawOf(group.repair));
  if (!(settled.down + settled.up > 0)) throw new MethodError(`${group.name} has a mean time too long to hold`);
  return () => settled;
}

function renewalShares(life: Law, repair: Law): Chance {
  return { down: repair.mean / (life.mean + repair.mean), up: life.mean / (life.mean + repair.mean) };
}

/** Failures of one unit per unit of time, in the long run. */
export function failureFrequency({ life, repair }: Group): number {
  return life && repair ? 1 / (lawOf(life).mean + lawOf(repair).mean) : 0;
}
