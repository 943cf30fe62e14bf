import type { Course } from "../scoring/course.js";
import type { Outlook } from "./outlook.js";

const NATURAL_SHARE = 0.2;

/**
 * Draws the units that have a fixed probability, mostly as they would be given that the system goes on to fail, and
 * returns the likelihood ratio.
 */
export function drawStaticUnitsTowardsFailure(course: Course, outlook: Outlook): number {
  const { engine, staticGroups, horizon } = course;
  const { top } = outlook;
  const { chance, diagram } = top;
  outlook.surveyCalm(horizon, horizon);
  for (const { first, end, spec } of staticGroups) chance.fill(spec.probability, first, end);
  const before = chance.slice(0, diagram.unitCount);
  const overall = top.findChance();
  if (!diagram.isExact || overall === 0) {
    course.drawStaticUnits();
    return 1;
  }
  if (engine.random.uniform() >= NATURAL_SHARE) top.drawGivenTop(engine.random);
  for (const { first, end } of staticGroups) {
    for (let unit = first; unit < end; unit++) {
      before[unit] = +(engine.random.uniform() < chance[unit]);
      if (before[unit] === 1) engine.fail(unit, true);
    }
  }
  chance.set(before);
  return 1 / (NATURAL_SHARE + ((1 - NATURAL_SHARE) * top.findChance()) / overall);
}
