import { lawOf } from "../../distributions/law.js";
import type { Distribution } from "../../distributions/types.js";
import type { Random } from "../../math/random.js";
import type { Engine } from "../engine/engine.js";
import { IN_REPAIR, WORKING } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";

/**
 * Returns a function that puts a fresh system in the state that it would have after a very long time if its units were
 * independent: each is part of the way through a life or a repair, and those that are never repaired have failed. The
 * warm-up then has only their interplay to settle.
 */
export function longRunStarter(engine: Engine): () => void {
  const { state, history, random } = engine;
  const groups = state.groups
    .filter((group) => group.life && !isClockwork(group))
    .map((group) => ({
      group,
      drawLife: spanningDurations(group.spec.life, random),
      drawRepair: spanningDurations(group.spec.repair, random),
    }));
  return () => {
    for (const { group, drawLife } of groups) {
      const { first, end, ages, spec } = group;
      for (let unit = first; ages && unit < end; unit++) {
        history.protect(unit);
        state.age[unit] = unit - first < spec.active ? random.uniform() * drawLife() : 0;
      }
    }
    engine.hazards.drawAllLives();
    for (const { group, drawRepair } of groups) {
      const { first, end, life, repair } = group;
      const downShare = life && repair ? repair.mean / (life.mean + repair.mean) : 1;
      for (let unit = first; unit < end; unit++) {
        if (repair && (state.status[unit] !== WORKING || random.uniform() >= downShare)) continue;
        engine.failByChance(unit);
        if (state.status[unit] !== IN_REPAIR) continue;
        const duration = drawRepair();
        state.workStarted[unit] = -duration * random.uniform();
        engine.scheduleWork(unit, state.workStarted[unit] + duration);
      }
    }
  };
}

/** Units with fixed lives and fixed repairs keep step for ever, so their starting ages are never forgotten. */
export function isClockwork({ hasFixedLife, spec }: UnitGroup): boolean {
  return hasFixedLife && spec.repair?.family === "fixed";
}

/** Draws the length of the duration that spans a given moment: long ones are likelier, in proportion to their length. */
function spanningDurations(distribution: Distribution | undefined, random: Random): () => number {
  const gamma = (shape: number, scale: number, power = 1): (() => number) => {
    const law = lawOf({ family: "gamma", shape, scale: 1 });
    return () => scale * law.sample(random) ** power;
  };
  switch (distribution?.family) {
    case "exponential":
      return gamma(2, lawOf(distribution).mean);
    case "weibull":
      return gamma(1 + 1 / distribution.shape, distribution.scale, 1 / distribution.shape);
    case "gamma":
      return gamma(distribution.shape + 1, distribution.scale);
    case "lognormal":
      return () => Math.exp(distribution.mu + distribution.sigma * (distribution.sigma + random.normal()));
    default:
      return () => distribution?.value ?? 0;
  }
}
