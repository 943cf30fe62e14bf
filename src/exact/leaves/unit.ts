import { MethodError } from "../../core/errors.js";
import { lawOf } from "../../distributions/law.js";
import type { Distribution, Law } from "../../distributions/types.js";
import type { Group } from "../../model/groups.js";
import type { Budget } from "../budget.js";
import type { Chance } from "../chances.js";
import { chanceAfter, RemainingLife } from "../renewal/remaining-life.js";
import { type History, solvedHistory } from "./leaf.js";

/** Down means that the unit has failed at least once. */
export function firstFailureHistory({ life, probability, age }: Group): History {
  if (!life) return { at: () => ({ down: probability, up: 1 - probability }) };
  const remaining = new RemainingLife(life, age);
  return { at: (time) => chanceAfter(remaining.exposure(time)) };
}

/** With repairs, at finite times. Without a budget, only a closed form will do. */
export function pointHistory(group: Group, budget?: Budget): History {
  if (!group.life || !group.repair) return firstFailureHistory(group);
  const [life, repair] = [renewedLife(group, group.life), new RemainingLife(group.repair)];
  if (life.isMemoryless && repair.isMemoryless) {
    const { down, up } = renewalShares(life.law, repair.law);
    const exponent = (time: number) => -(time / life.law.mean + time / repair.law.mean);
    return { at: (time) => ({ down: -down * Math.expm1(exponent(time)), up: up + down * Math.exp(exponent(time)) }) };
  }
  if (!budget) throw new MethodError(`${group.name} is repaired, and its life and repair are not both exponential`);
  if (isClockwork(group)) throw new MethodError(`${group.name} has a fixed life and a fixed repair`);
  const unit = import("../renewal/alternating.js").then(
    ({ AlternatingRenewal }) => new AlternatingRenewal(group.name, life, repair, group.age),
  );
  const task = `the renewal equation of ${group.name}`;
  const history = solvedHistory(async (times) => budget.run(task, (await unit).chancesAt(times)));
  return { ...history, solver: "the renewal equation" };
}

/** With repairs, in the long run. */
export function longRunHistory(group: Group): History {
  if (!group.life || !group.repair) return firstFailureHistory(group);
  const [life, repair] = [renewedLife(group, group.life).law, lawOf(group.repair)];
  const settled = renewalShares(life, repair);
  if (!(settled.down + settled.up > 0)) throw new MethodError(`${group.name} has a mean time too long to hold`);
  return { at: () => settled, frequency: () => 1 / (life.mean + repair.mean) };
}

export const isClockwork = ({ life, repair }: Group): boolean => life?.family === "fixed" && repair?.family === "fixed";

/** The life, if it is the same after every repair. */
export function renewedLife({ name, improvement }: Group, distribution: Distribution): RemainingLife {
  const life = new RemainingLife(distribution);
  if (improvement < 1 && !life.isMemoryless) throw new MethodError(`${name} has imperfect repair`);
  return life;
}

function renewalShares(life: Law, repair: Law): Chance {
  return { down: repair.mean / (life.mean + repair.mean), up: life.mean / (life.mean + repair.mean) };
}
