import { repairMemory } from "../long-run/time-scales.js";
import { smallestCutOf } from "../planning/busy.js";
import type { Pilot } from "../planning/pilot.js";
import type { Setting, TwistingSettings } from "../planning/plan.js";
import type { Tally } from "../scoring/tally.js";
import { CROSSINGS, PASSAGES, PER_LEVEL, WEIGHTED_PASSAGES } from "./sampler.js";
import { withTwists } from "./twists.js";

const BATCH_EFFORT = 2 ** 13;
const MOST_ROUND_EFFORT = 2 ** 23;
const MOST_ROUNDS = 60;
const PASSAGES_PER_ROUND = 150;
/** Passages come in families, so it takes this many to know their rate. */
const PASSAGES_TO_TRUST = 30;
/** A round goes past the last level whose rate is known by at most this fall in the rate. */
const REACH = 3000;
/** The first passages of each level that are wanted in one replication: at least, at most, and at first for each event. */
const WANTED = { least: 4, most: 200, perEvent: 1 / 400 };

/**
 * Adaptive multilevel splitting. Each round measures how often each level is reached, sets the weight window so that all
 * are reached about equally often, and goes a little higher than the last. The main run then has a fixed window.
 */
export async function tuneTwisting(setting: Setting, pilot: Pilot, natural: Tally): Promise<TwistingSettings> {
  const { model } = pilot;
  const top = smallestCutOf(model);
  const nominalEffort = natural.effort / Math.max(1, natural.replications);
  let wanted = Math.min(WANTED.most, Math.max(WANTED.least, WANTED.perEvent * nominalEffort));
  const run = (sampler: TwistingSettings, isEnough: (tally: Tally) => boolean) =>
    pilot.run({ ...setting, sampler }, { effort: BATCH_EFFORT, mostEffort: MOST_ROUND_EFFORT, isEnough });
  const byLevel = (value: number) => new Array<number>(top + 1).fill(value);
  let settings: TwistingSettings = {
    name: "twisting",
    base: top + 1,
    frontier: top,
    importance: byLevel(1),
    factors: byLevel(1),
    repairRate: 0,
    failureShare: 1,
    runUp: repairMemory(model),
    allowance: 100 * (nominalEffort + WANTED.least * 100 * top),
  };
  const seen = await run(settings, ({ effort, replications }) => effort >= 4 * BATCH_EFFORT && replications > 1);
  if (seen.replications === 0) return settings;
  const crossings = countsOf(seen, CROSSINGS, top);
  const usual = crossings.lastIndexOf(Math.max(...crossings));
  const above = crossings.findIndex((count, level) => level > usual && count <= crossings[usual] / 2);
  const base = Math.max(1, above < 0 ? top : above);
  const at = setting.episode.kind === "stretch" ? setting.episode.between?.[1] : undefined;
  settings = withTwists({ ...settings, base }, model, seen, at);
  const firstRate = Math.max(1, crossings[base]) / seen.replications;
  settings = { ...settings, ...windowFor(settings, [...byLevel(0).slice(0, base), firstRate], wanted) };

  for (let round = 0, roundsAtTop = 0; round < MOST_ROUNDS && roundsAtTop < 2; round++) {
    const last = Math.min(top, settings.frontier + 1);
    const trial = await run(settings, ({ counters, replications }) => {
      const isSpent = replications * wanted > 4 * PASSAGES_PER_ROUND;
      return replications > 2 && (isSpent || counters[PER_LEVEL * last + PASSAGES] >= PASSAGES_PER_ROUND);
    });
    if (trial.replications === 0) break;
    const known = countsOf(trial, PASSAGES, top).findLastIndex((count) => count >= PASSAGES_TO_TRUST);
    if (known < base) break;
    if (known === top) {
      roundsAtTop++;
      // The slow drift of a fleet's ages is averaged only by the nominal path, so that gets as much effort as the rest.
      const nominal = (seen.effort / seen.replications) * trial.replications;
      const perPassage = Math.max(trial.effort - nominal, nominal / 10) / trial.counters[PER_LEVEL * top + PASSAGES];
      wanted = Math.min(WANTED.most, Math.max(WANTED.least, seen.effort / seen.replications / perPassage));
    }
    const rates = countsOf(trial, WEIGHTED_PASSAGES, known).map((sum) => sum / trial.replications);
    settings = { ...settings, ...windowFor(settings, rates, wanted) };
  }
  return { ...settings, frontier: top };
}

function countsOf({ counters }: Tally, which: number, last: number): number[] {
  return Array.from({ length: last + 1 }, (_, level) => counters[PER_LEVEL * level + which]);
}

/** `rates` are the weighted first passages of the lowest levels in a replication. Their last fall is taken to go on. */
function windowFor({ base, factors }: TwistingSettings, rates: number[], wanted: number) {
  const known = rates.length - 1;
  const from = Math.max(
    base,
    rates.findLastIndex((rate) => rate > 10 * rates[known]),
  );
  const fall = Math.max(
    1,
    known > from ? (rates[from] / rates[known]) ** (1 / (known - from)) : Math.max(1.2, factors[known]),
  );
  const frontier = Math.min(factors.length - 1, known + Math.ceil(Math.log(REACH) / Math.log(Math.max(1.05, fall))));
  const importance = factors.map((_, level) =>
    level < base ? 0 : wanted / (rates[level] ?? rates[known] / fall ** (Math.min(level, frontier) - known)),
  );
  return { importance, frontier };
}
