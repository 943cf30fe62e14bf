import type { Plan, RestartSettings } from "../planning/plan.js";
import { assess } from "../scoring/interval.js";
import type { Tally } from "../scoring/tally.js";

/** How a RESTART run went, in the terms of Villén-Altamirano (2010). */
export interface RestartDiagnostics {
  thresholds: number[];
  retrials: number[];
  /**
   * P(i+1 | i): of reaching the first threshold, each next one, and last a system failure. They are upward crossings
   * per trial, so one passes 1 where a trial crosses several times.
   */
  levelProbabilities: number[];
  /** The effort that crude simulation would need for the same precision, over the effort spent. */
  gain: number;
  /** f_T: how much of the ideal gain is lost because the thresholds are far apart. */
  thresholdFactor: number;
  /** f_V · f_O: how much more is lost to the importance function and to overhead. */
  varianceOverheadFactor: number;
}

/** Upward crossings of each threshold, and last the failures, per trial at the level below. */
export function crossingChances(
  { counters, hits }: Tally,
  trials: number,
  retrials: number[],
  leastCrossings = 0,
): number[] {
  const crossings = [...counters, hits].map((count) => Math.max(count, leastCrossings));
  return crossings.map((count, i) => count / (i === 0 ? trials : crossings[i - 1] * retrials[i - 1]) || 0);
}

/** A trial at the bottom level is a mission or, in the long run, one unit's failure and repair. */
export function trialsPerReplication({ episode }: Pick<Plan, "episode">, natural: Tally): number {
  return episode.kind === "mission" ? 1 : Math.max(1, natural.events / natural.replications / 2 || 1);
}

/** `natural` is a crude pilot of the same episodes. */
export function reportOnRestart(
  plan: Plan,
  { thresholds, retrials }: RestartSettings,
  tally: Tally,
  natural: Tally,
): RestartDiagnostics {
  const perReplication = trialsPerReplication(plan, natural);
  const levelProbabilities = crossingChances(tally, perReplication * tally.replications, retrials);
  const chance = levelProbabilities.reduce((product, each) => product * each, 1);
  const crudeEffort = (natural.effort / natural.replications / perReplication) * ((1 - chance) / chance);
  const gain = crudeEffort / (tally.effort * assess(plan, tally).relativeVariance);
  const idealCost = (1 - Math.log(chance)) ** 2;
  const thresholdFactor =
    levelProbabilities.reduce((sum, each) => sum + Math.max(0, 1 - each) / Math.sqrt(each), 1) ** 2 / idealCost;
  const varianceOverheadFactor = 1 / (chance * idealCost * thresholdFactor * gain);
  return { thresholds, retrials, levelProbabilities, gain, thresholdFactor, varianceOverheadFactor };
}
