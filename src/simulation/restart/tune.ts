import { checkWhole, refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import type { CompiledModel } from "../../model/compile.js";
import { smallestCutOf } from "../planning/busy.js";
import type { Pilot } from "../planning/pilot.js";
import type { RestartSettings, Setting } from "../planning/plan.js";
import type { Tally } from "../scoring/tally.js";
import { crossingChances, trialsPerReplication } from "./report.js";

const PILOT_BATCH_EFFORT = 2 ** 15;
const MOST_LEVEL_EFFORT = 2 ** 24;
const CROSSINGS_WANTED = 40;
const MOST_RETRIALS = 1_000_000;

export interface RestartChoices {
  thresholds?: number[];
  retrials?: number[];
}

/** Thresholds and retrials: the user's where given, and otherwise from pilots that climb one threshold at a time. */
export async function tuneRestart(
  plan: Setting,
  pilot: Pilot,
  natural: Tally,
  choices: RestartChoices,
  mostEffort = MOST_LEVEL_EFFORT,
): Promise<RestartSettings> {
  const thresholds = thresholdsFor(plan, pilot.model, choices);
  if (choices.retrials) return { name: "restart", thresholds, retrials: checkRetrials(choices.retrials, thresholds) };

  let retrials = thresholds.map(() => 1);
  for (let top = 0; top < thresholds.length; top++) {
    if (top > 0) retrials[top] = retrials[top - 1];
    const isEnough = (tally: Tally): boolean => (tally.counters[top + 1] ?? tally.hits) >= CROSSINGS_WANTED;
    const sampler = { name: "restart", thresholds, retrials } as const;
    const trial = await pilot.run({ ...plan, sampler }, { effort: PILOT_BATCH_EFFORT, mostEffort, isEnough });
    if (trial.replications === 0) break;
    // A threshold that nothing crossed is taken to have been crossed once.
    const trials = trial.replications * trialsPerReplication(plan, natural);
    const chances = crossingChances(trial, trials, retrials, 1).map((chance) => Math.min(1, chance));
    retrials = balancedRetrials(chances.slice(0, top + 2), thresholds.length);
    if (trial.counters[top] === 0) break;
  }
  if (choices.thresholds) return { name: "restart", thresholds, retrials };
  const helps = (_: number, level: number): boolean => retrials[level] > 1;
  return { name: "restart", thresholds: thresholds.filter(helps), retrials: retrials.filter(helps) };
}

/** R_i = 1 / √(P(i+1 | i) · P(i | i−1)). Rounding errors carry over, so that many small factors are not all lost. */
function balancedRetrials(chances: number[], count: number): number[] {
  let owed = 1;
  return Array.from({ length: count }, (_, level) => {
    if (level + 1 >= chances.length) return 1;
    owed /= Math.sqrt(chances[level] * chances[level + 1]);
    const retrials = Math.min(MOST_RETRIALS, Math.max(1, Math.round(owed)));
    owed = Math.min(owed / retrials, 2);
    return retrials;
  });
}

function thresholdsFor(plan: Setting, model: CompiledModel, { thresholds }: RestartChoices): number[] {
  const smallestCut = smallestCutOf(model);
  if (thresholds === undefined) {
    // In the long run the next event of a system with all units up is a failure anyway, so a threshold at 1 would not help.
    const first = plan.episode.kind === "mission" ? 1 : 2;
    return Array.from({ length: Math.max(0, smallestCut - first) }, (_, i) => first + i);
  }
  if (!Array.isArray(thresholds)) refuse("thresholds", "a list", thresholds);
  if (thresholds.length > 0 && smallestCut < 2)
    throw new InputError("thresholds: one failure can bring this system down, so none fits");
  return thresholds.map((at, i) =>
    checkWhole(`thresholds[${i}]`, at, i === 0 ? 1 : thresholds[i - 1] + 1, smallestCut - 1),
  );
}

function checkRetrials(retrials: number[], thresholds: number[]): number[] {
  if (!Array.isArray(retrials) || retrials.length !== thresholds.length) {
    throw new InputError(
      `retrials must be a list with one number for each of the thresholds [${thresholds.join(", ")}]`,
    );
  }
  return retrials.map((count, i) => checkWhole(`retrials[${i}]`, count, 1, MOST_RETRIALS));
}
