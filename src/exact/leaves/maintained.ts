import { MethodError } from "../../core/errors.js";
import { lawOf } from "../../distributions/law.js";
import type { Distribution } from "../../distributions/types.js";
import { integrate } from "../../math/quadrature.js";
import type { Run } from "../../model/subsystems/runs.js";
import type { Budget } from "../budget.js";
import type { Outlook } from "../independence.js";
import { HiddenFailures } from "../renewal/hidden.js";
import { chanceAfter, RemainingLife } from "../renewal/remaining-life.js";
import { type Schedule, sinceLast, timesOf } from "../renewal/schedule.js";
import { type History, solvedHistory } from "./leaf.js";
import { firstFailureHistory, renewedLife } from "./unit.js";

/** The history of units that are replaced by plan, or inspected at fixed times. */
export function maintainedHistory(run: Run, outlook: Outlook, budget?: Budget): History {
  const { name, life, coverage, replacement, inspections } = run;
  const obstacle = (feature: string) => new MethodError(`${name} ${feature}`);
  const renews = inspections.some((inspection) => inspection.renews);
  if (outlook === "first failure" && !replacement && !renews) return firstFailureHistory(run);
  const upkeep = replacement ? "planned replacement" : "inspections";
  if (!life || life.family === "fixed") throw obstacle(`has ${upkeep} and a fixed life`);
  if (coverage < 1) throw obstacle(`has ${upkeep} and imperfect coverage`);
  if (run.switchover) throw obstacle(`has ${upkeep} and a switch-over time`);
  if (replacement && inspections.length > 0) throw obstacle("has both inspections and planned replacement");
  if (replacement) return replacedHistory(run, life, outlook);

  const schedules = inspections as readonly (Schedule & { detects: number })[];
  if (schedules.length > 1 && (renews || outlook === "long run")) throw obstacle("has more than one inspection");
  if (renews && (schedules[0].detects < 1 || run.wearShowsAfter > 1))
    throw obstacle("is not renewed by every inspection");
  if (renews) return renewedHistory(life, run.age, schedules[0], outlook);
  if (!run.repair || !budget) throw obstacle("has inspections");
  const unit = new HiddenFailures(renewedLife(run, life), new RemainingLife(run.repair), run.age, schedules);
  const isLongRun = outlook === "long run";
  return {
    ...solvedHistory((times) =>
      budget.run(`following the inspections of ${name}`, isLongRun ? unit.settledAt(times) : unit.chancesAt(times)),
    ),
    solver: "the renewal equation",
    breaks: (end) => unit.breaks(end, isLongRun),
    ...(isLongRun && { period: schedules[0].every }),
  };
}

function replacedHistory(run: Run, distribution: Distribution, outlook: Outlook): History {
  const { name, repair, age, replacement: { age: limit, every = limit as number, takes } = {} } = run;
  const schedule = { first: limit === undefined ? every : Math.max(0, limit - age), every };
  if (outlook === "first failure" && takes) {
    const { at } = firstFailureHistory(run);
    return { at: (time) => (time < schedule.first ? at(time) : { down: 1, up: 0 }) };
  }
  if (outlook === "first failure" || (!repair && !takes))
    return renewedHistory(distribution, age, schedule, "first failure");
  if (outlook === "at a time" || limit === undefined || !repair || lawOf(distribution).cdf(limit) === 0) {
    throw new MethodError(`${name} has planned replacement and comes back up after being down`);
  }
  // A cycle ends with a repair or with a replacement, whichever comes first.
  const life = renewedLife(run, distribution);
  const [fails, lasts, breaks] = [life.cdf(limit), life.survival(limit), life.landmarks];
  const upTime = integrate((time) => life.survival(time), 0, limit, { tolerance: 1e-12, breaks }).value;
  const downTime = fails * lawOf(repair).mean + (takes ? lasts * lawOf(takes).mean : 0);
  const cycle = upTime + downTime;
  if (cycle === Infinity) throw new MethodError(`${name} has a mean time too long to hold`);
  return { at: () => ({ down: downTime / cycle, up: upTime / cycle }), frequency: () => (takes ? 1 : fails) / cycle };
}

/** A unit that is made new, in no time, at each time of a schedule. */
function renewedHistory(distribution: Distribution, age: number, schedule: Schedule, outlook: Outlook): History {
  const { first, every } = schedule;
  const [firstLife, life] = [new RemainingLife(distribution, age), new RemainingLife(distribution)];
  const breaks = (end: number) => timesOf(schedule, end, outlook === "long run");
  const latest = (time: number) => life.exposure(sinceLast(schedule, time));
  if (outlook === "long run") return { at: (time) => chanceAfter(latest(time)), breaks, period: every };
  const [inFirst, inEach] = [firstLife.exposure(first), life.exposure(every)];
  const exposure = (time: number) => {
    if (time < first) return firstLife.exposure(time);
    if (outlook === "at a time") return latest(time);
    if (time === Infinity) return inEach > 0 ? Infinity : inFirst;
    const periods = Math.round((time - first - sinceLast(schedule, time)) / every);
    return inFirst + (periods > 0 ? periods * inEach : 0) + latest(time);
  };
  return { at: (time) => chanceAfter(exposure(time)), breaks, early: every };
}
