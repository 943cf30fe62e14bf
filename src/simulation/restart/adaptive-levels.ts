import { repairMemory } from "../long-run/time-scales.js";
import type { Pilot } from "../planning/pilot.js";
import type { RestartSettings, Setting } from "../planning/plan.js";
import type { Tally } from "../scoring/tally.js";

const PILOT_BATCH_EFFORT = 2 ** 14;
const MOST_ROUND_EFFORT = 2 ** 25;
const REPLICATIONS_PER_ROUND = 3;
const MOST_ROUNDS = 80;
/** Crossings come in clusters, so it takes this many to know their rate. */
const CROSSINGS_TO_TRUST = 60;
/** Past the last threshold whose rate is known, a round splits on by this factor at most. */
const MOST_REACH = 100;
/** The upward crossings wanted of each threshold in one replication, for each factor of e that they fall by in all. */
const CROSSINGS_PER_E_FOLD = 10;
const FEWEST_CROSSINGS = 40;

/**
 * Adaptive multilevel splitting, for a fleet with many small steps between its usual state and failure. Each round
 * measures how often each threshold is crossed, and splits so that all are crossed about equally often, a little further
 * up than the last round reached. The main run then has fixed levels, so the adaptation adds no bias.
 */
export async function adaptLevels(setting: Setting, pilot: Pilot, thresholds: number[]): Promise<RestartSettings> {
  const runUp = 2 * repairMemory(pilot.model);
  const crossings = thresholds.map(() => 0);
  /** By threshold: the natural replications that the pilots' paths below it have been worth. */
  const trials = thresholds.map(() => 0);
  const budget = {
    effort: PILOT_BATCH_EFFORT,
    mostEffort: MOST_ROUND_EFFORT,
    isEnough: ({ replications }: Tally) => replications >= REPLICATIONS_PER_ROUND,
  };
  let retrials = thresholds.map(() => 1);
  let roundsAtTop = 0;
  for (let round = 0; round < MOST_ROUNDS && roundsAtTop < 3; round++) {
    const trial = await pilot.run({ ...setting, sampler: { name: "restart", thresholds, retrials, runUp } }, budget);
    if (trial.replications === 0) break;
    let paths = trial.replications;
    for (const level of thresholds.keys()) {
      crossings[level] += trial.counters[level];
      trials[level] += paths;
      paths *= retrials[level];
    }
    const known = crossings.findLastIndex((count) => count >= CROSSINGS_TO_TRUST);
    if (known === thresholds.length - 1) roundsAtTop++;
    const rates = crossings.slice(0, known + 1).map((count, level) => count / trials[level]);
    if (known >= 0) retrials = retrialsFor(rates, thresholds.length);
  }
  const helps = (_: number, level: number): boolean => retrials[level] > 1;
  return { name: "restart", thresholds: thresholds.filter(helps), retrials: retrials.filter(helps), runUp };
}

/** `rates` are the crossings of the lowest thresholds in a natural replication. */
function retrialsFor(rates: number[], count: number): number[] {
  const known = rates.length - 1;
  const usual = rates.indexOf(Math.max(...rates));
  // The last fall by a factor of 10 is taken to go on.
  const from = Math.max(
    usual,
    rates.findLastIndex((rate) => rate > 10 * rates[known]),
  );
  const fall = known > from ? (rates[known] / rates[from]) ** (1 / (known - from)) : 0.5;
  const rateAt = (level: number): number =>
    rates[level] ?? rates[known] * Math.max(fall ** (level - known), 1 / MOST_REACH);
  const wanted = Math.max(FEWEST_CROSSINGS, CROSSINGS_PER_E_FOLD * Math.log(rates[usual] / rates[known]));
  let paths = 1;
  return Array.from({ length: count }, (_, level) => {
    const needed = Math.min(wanted, rates[usual]) / Math.sqrt(rateAt(level) * rateAt(level + 1));
    const retrials = level < usual ? 1 : Math.max(1, Math.round(needed / paths));
    paths *= retrials;
    return retrials;
  });
}
