import type { CompiledModel } from "../../model/compile.js";
import { unitGroupsOf } from "../engine/unit-group.js";
import type { Pilot } from "../planning/pilot.js";
import { type GuidedSettings, goalOf, type Setting } from "../planning/plan.js";
import type { Tally } from "../scoring/tally.js";
import { flatDiagramOf } from "../structure/flat-diagram.js";
import { hasUnevenSpares } from "../structure/uneven-spares.js";
import { CounterLayout } from "./counters.js";
import { Corrections } from "./forecast/corrections.js";
import { costOfScenario } from "./forecast/scenario.js";
import { seriesPartsOf } from "./series-parts.js";

const PILOT_BATCH_EFFORT = 2 ** 13;
const USUAL_ROUND_EFFORT = 2 ** 18;
const MOST_ROUND_EFFORT = 2 ** 22;
/** The efforts above suit a model of some sixty units. A larger one needs as many steps, and each costs more. */
const USUAL_SCENARIO_COST = 40;
const MOST_ROUNDS = 6;
const FEWEST_REPLICATIONS = 10;
/**
 * The paths of one replication that should reach a failure. More of them even out each other's luck, but share a nominal path.
 * A cycle's nominal path adds no variance of its own, as its length divides its score.
 */
const FEWEST_HITS = 4;
const HITS_PER_CYCLE = 8;
const MOST_HITS = 20;
/** A visit to a regeneration state costs far less than the branches that leave it. */
const VISITS_PER_HIT = 2;
/** One to a part of a series system costs less still, and tells less of the whole. */
const PART_VISITS_PER_HIT = 6;
/** The share of the visits that is spread evenly over the parts, in case their forecasts are wrong. */
const EVEN_SHARE = 0.25;
/** A round that moves the estimate by less than this factor is the last. */
const SETTLED = 2;
/** The mean square of the scores over their squared mean, from which fewer paths are split off, and how many times fewer. */
const UNEVEN_SCORES = 4;
const FEWER_PATHS = 10;
const OVERRUN_RISE = 4;
/** For pilots, and for models whose forecast is known to be blind in places. */
const WARY = { exploration: 0.3, leastSurvival: 0.2 };
const TRUSTING = { exploration: 0.05, leastSurvival: 0.01 };
/** With more events than this between regenerations, paths run to the horizon. */
const MOST_EVENTS_PER_REGENERATION = 300;
/** In a mission with fewer events than this, the nominal path too seldom meets the ages that repairs leave behind. */
const SHORT_MISSION_EVENTS = 6;

/** Under a tenth of what the main run will need, unless there are many groups to learn about. */
function hitsPerRound(precision: number, groupCount: number): number {
  return Math.min(150, Math.max(70 + 10 * groupCount, 8 / precision));
}

/**
 * Learns the guided sampler's settings, and returns them with the last pilot, which had nearly the same.
 * `natural` is a crude pilot of the same episodes.
 */
export async function tuneGuided(
  setting: Setting,
  pilot: Pilot,
  natural: Tally,
  precision: number,
): Promise<{ settings: GuidedSettings; trial: Tally }> {
  const { model } = pilot;
  const layout = new CounterLayout(model);
  const parts = seriesPartsOf(model);
  const nominalEffort = natural.effort / Math.max(1, natural.replications);
  // Only the nominal path meets the long repairs of other parts that hold up a crew, so it must be run often.
  const sharesCrews = parts.length > 1 && model.crewCount < model.unitCount;
  const fewestHits = sharesCrews ? 1 : setting.episode.kind === "cycle" ? HITS_PER_CYCLE : FEWEST_HITS;
  const hitsPerReplication = Math.min(MOST_HITS, Math.max(fewestHits, nominalEffort / 100));
  const visitsPerHit = parts.length > 1 ? PART_VISITS_PER_HIT : VISITS_PER_HIT;
  const costs = parts.map(({ structure, groups }) =>
    costOfScenario(
      flatDiagramOf(structure),
      groups.reduce((sum, index) => sum + model.groups[index].count, 0),
    ),
  );
  const stretch = Math.max(USUAL_SCENARIO_COST, ...costs) / USUAL_SCENARIO_COST;
  const budget = {
    effort: PILOT_BATCH_EFFORT,
    mostEffort: Math.max(stretch * MOST_ROUND_EFFORT, 30 * nominalEffort),
    isEnough: ({ hits, effort, scores }: Tally) =>
      (hits >= hitsPerRound(precision, model.groups.length) || effort >= stretch * USUAL_ROUND_EFFORT) &&
      (scores.at(-1)?.count ?? 0) >= FEWEST_REPLICATIONS,
  };
  let settings: GuidedSettings = {
    name: "guided",
    target: 0,
    corrections: [],
    firstFailureImportance: [],
    isSettled: false,
    visits: Math.min(parts.length, 8 / nominalEffort),
    partShares: parts.map(() => 1 / parts.length),
    ...WARY,
    runsToHorizon:
      setting.episode.kind === "mission" &&
      nominalEffort < SHORT_MISSION_EVENTS &&
      unitGroupsOf(model).some(({ repair, ages, phases }) => (repair && ages) || phases > 1),
    allowance: stretch * 2 ** 18 + 100 * nominalEffort,
  };
  let trial = natural;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    trial = await pilot.run({ ...setting, sampler: settings }, budget);
    const { counters, replications } = trial;
    if (replications === 0) break;
    const regenerations = counters[layout.regenerations] / replications;
    const seldomRegenerates =
      nominalEffort > MOST_EVENTS_PER_REGENERATION * Math.max(regenerations, 1) &&
      !["cycle", "gap"].includes(setting.episode.kind);
    if (seldomRegenerates && !settings.runsToHorizon) {
      settings = { ...settings, runsToHorizon: true };
      continue;
    }
    const found = (trial.scores.at(-1)?.sum ?? 0) / replications / hitsPerReplication;
    // A round that branched past its allowance comes out low, and a lower target would only branch more.
    const target = counters[layout.overruns] > 0 ? Math.max(found, OVERRUN_RISE * settings.target) : found;
    // Another round would only repeat this one.
    if (target === 0 && settings.target === 0) break;
    const isSettled = target > settings.target / SETTLED && target < settings.target * SETTLED;
    settings = {
      ...settings,
      isSettled,
      target: target || settings.target,
      corrections: new Corrections(model.groups.length, settings.corrections).refined(counters),
      firstFailureImportance: model.groups.map(
        (_, index) => counters[layout.firstFailureScore(index)] / counters[layout.firstFailureWeight(index)] || 0,
      ),
      visits: Math.min(parts.length, (visitsPerHit * hitsPerReplication) / Math.max(1, regenerations)),
      ...(settings.target === 0 && {
        partShares: sharesOf(parts.map((_, part) => counters[layout.partForecast(part)])),
      }),
    };
    if (isSettled) break;
  }
  if (restsOnAges(setting, model, trial)) settings = { ...settings, target: FEWER_PATHS * settings.target };
  const caution = model.groups.some((spec) => hasUnevenSpares(model, spec)) ? WARY : TRUSTING;
  return { settings: { ...settings, ...caution, allowance: 16 * settings.allowance }, trial };
}

/**
 * Whether the scores differ mostly by the ages that units happen to have at the horizon. More replications then help,
 * and more paths in each do not.
 */
function restsOnAges(setting: Setting, model: CompiledModel, { replications, scores }: Tally): boolean {
  const { sum = 0, squares = 0 } = scores.at(-1) ?? {};
  const isUneven = replications * squares > UNEVEN_SCORES * sum * sum;
  return (
    isUneven && goalOf(setting) === "downAtHorizon" && unitGroupsOf(model).some(({ ages, repair }) => ages && repair)
  );
}

function sharesOf(forecasts: number[]): number[] {
  const sum = forecasts.reduce((total, forecast) => total + forecast, 0);
  const even = sum > 0 && sum < Infinity ? EVEN_SHARE : 1;
  return forecasts.map((forecast) => even / forecasts.length + (even < 1 ? ((1 - even) * forecast) / sum : 0));
}
