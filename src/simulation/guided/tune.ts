import type { Pilot } from "../pilot.js";
import type { GuidedSettings, Plan } from "../plan.js";
import type { Tally } from "../tally.js";
import { Corrections } from "./corrections.js";
import { CounterLayout } from "./counters.js";

const PILOT_BATCH_EFFORT = 2 ** 13;
const MOST_ROUND_EFFORT = 2 ** 22;
const MOST_ROUNDS = 6;
const HITS_PER_ROUND = 150;
const FEWEST_REPLICATIONS = 10;
/** A round that moves the estimate by less than this factor is the last. */
const SETTLED = 2;
const PILOT_EXPLORATION = 0.3;
const EXPLORATION = 0.05;
/** A system is restless when it has fewer calm spells than one in this many events. */
const RESTLESS_EVENTS = 300;

export interface Tuned<Settings> {
  settings: Settings;
  /** The last pilot, which had nearly these settings. */
  trial: Tally;
}

/** Learns the guided sampler's settings. `natural` is a crude pilot of the same episodes. */
export async function tuneGuided(
  plan: Omit<Plan, "sampler">,
  pilot: Pilot,
  natural: Tally,
): Promise<Tuned<GuidedSettings>> {
  const groupCount = pilot.model.groups.length;
  const layout = new CounterLayout(new Corrections(groupCount), groupCount);
  const trunkEffort = natural.effort / Math.max(1, natural.replications);
  const hitsPerReplication = Math.min(20, Math.max(2, trunkEffort / 100));
  const mostEffort = Math.max(MOST_ROUND_EFFORT, 30 * trunkEffort);
  let settings: GuidedSettings = {
    name: "guided",
    target: 0,
    corrections: [],
    calmWorth: [],
    visitShare: Math.min(1, 8 / trunkEffort),
    exploration: PILOT_EXPLORATION,
    isRestless: false,
    allowance: 2 ** 18 + 100 * trunkEffort,
  };
  let trial = natural;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    trial = await pilot.run(
      { ...plan, sampler: settings },
      {
        effort: PILOT_BATCH_EFFORT,
        mostEffort,
        isEnough: (tally) => tally.hits >= HITS_PER_ROUND && (tally.scores.at(-1)?.count ?? 0) >= FEWEST_REPLICATIONS,
      },
    );
    const { counters, replications } = trial;
    if (replications === 0) break;
    const spells = counters[layout.calmSpells] / replications;
    if (
      !settings.isRestless &&
      plan.episode.kind !== "cycle" &&
      trunkEffort > RESTLESS_EVENTS * Math.max(spells, 0.5) &&
      canBeRestless(pilot, plan)
    ) {
      settings = { ...settings, isRestless: true };
      continue;
    }
    const score = (trial.scores.at(-1)?.sum ?? 0) / replications;
    const target = score / (settings.isRestless ? 1 : hitsPerReplication);
    const isSettled = target > settings.target / SETTLED && target < settings.target * SETTLED;
    settings = {
      ...settings,
      target: target || settings.target,
      corrections: new Corrections(groupCount, settings.corrections).refined(counters),
      calmWorth: pilot.model.groups.map(
        (_, group) => counters[layout.calmScore(group)] / counters[layout.calmWeight(group)] || 0,
      ),
      visitShare: Math.min(1, hitsPerReplication / Math.max(1, spells)),
    };
    if (isSettled) break;
  }
  return { settings: { ...settings, exploration: EXPLORATION, allowance: 16 * settings.allowance }, trial };
}

/** A unit that fails for good ends the calm, but leaves its branch no repairs to follow. */
function canBeRestless(pilot: Pilot, _plan: Omit<Plan, "sampler">): boolean {
  return pilot.model.groups.some(({ repair }) => repair);
}
