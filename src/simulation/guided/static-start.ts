import type { Replication } from "../scoring/replication.js";
import type { ImportanceFunction } from "./importance-function.js";

const NATURAL_SHARE = 0.2;

/**
 * Draws the units that have a fixed probability, mostly as they would be given that the system goes on to fail, and
 * returns the likelihood ratio.
 */
export function drawStaticUnitsTowardsFailure(replication: Replication, importance: ImportanceFunction): number {
  const { engine, staticGroups, horizon } = replication;
  const { top } = importance;
  const { chance, diagram } = top;
  importance.evaluateAtRegeneration(horizon, horizon);
  for (const { first, end, spec } of staticGroups) chance.fill(spec.probability, first, end);
  const before = chance.slice(0, diagram.unitCount);
  const overall = top.findChance();
  if (!diagram.isExact || overall === 0) {
    replication.drawStaticUnits();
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
