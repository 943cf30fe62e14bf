import { LimitError } from "../../core/errors.js";
import type { CompiledModel } from "../../model/compile.js";
import { tuneTwisting } from "../fleet/tune.js";
import { seriesPartsOf } from "../guided/series-parts.js";
import { tuneGuided } from "../guided/tune.js";
import { tuneRestart } from "../restart/tune.js";
import { blindSpotsOf, roundsOffWork } from "../scoring/caveats.js";
import { assess } from "../scoring/interval.js";
import type { Tally } from "../scoring/tally.js";
import { flatDiagramOf } from "../structure/flat-diagram.js";
import { isBusy, isBusyFleet } from "./busy.js";
import type { Pilot } from "./pilot.js";
import type { Plan, Setting } from "./plan.js";

/** A sampler that needs no more effort than this is chosen without a look at the others. */
const EASY_EFFORT = 2e6;
const FAIR_EFFORT = 5e7;
const FEWEST_HITS_TO_JUDGE = 10;
const RESTART_LEVEL_EFFORT = 2 ** 19;
const RESTART_TRIAL = {
  effort: 2 ** 15,
  mostEffort: 2 ** 21,
  isEnough: ({ scores }: Tally) => (scores.at(-1)?.count ?? 0) >= 40,
};
/** A sampler that misses paths comes out low, so one that finds this many times more than another is the one to trust. */
const CLEARLY_MORE = 2.5;

export interface Entry {
  plan: Plan;
  reason: string;
}

interface Rival extends Entry {
  /** What it would take to reach the precision. */
  effort: number;
  /** Score over length. */
  rate: number;
}

/** The method `simulation`: the sampler that does best in pilots. `natural` is the pilot of the crude plan. */
export async function holdContest(crude: Plan, natural: Tally, precision: number, pilot: Pilot): Promise<Entry> {
  const { longOutage, sampler, ...setting } = crude;
  const judge = (plan: Plan, reason: string, trial: Tally): Rival => ({
    plan,
    reason,
    effort: roundsOffWork(pilot.model, plan, trial) ? Infinity : effortToReach(precision, plan, trial),
    rate: (trial.scores.at(-1)?.sum ?? 0) / trial.length || 0,
  });
  const plain = judge(crude, "plain Monte Carlo, which did best in pilots", natural);
  if (plain.effort <= EASY_EFFORT) return { plan: crude, reason: "plain Monte Carlo, as failures are not rare" };
  if (pilot.job.isOutOfTime) return { plan: crude, reason: "plain Monte Carlo, as the time ran out in the pilots" };
  if (!natural.stuck && isBusyFleet(setting, pilot.model)) {
    const plan = { ...setting, sampler: await tuneTwisting(setting, pilot, natural) };
    return { plan, reason: "exponential twisting, as many units must be down at once" };
  }
  const obstacle = natural.stuck ? "even one replication is very long" : obstacleToGuiding(setting, pilot.model);
  if (obstacle) return { plan: crude, reason: `plain Monte Carlo, as ${obstacle}` };

  const tryRestart = async (): Promise<Rival> => {
    const plan = { ...setting, sampler: await tuneRestart(setting, pilot, natural, {}, RESTART_LEVEL_EFFORT) };
    return judge(plan, "splitting by distance to failure, the best in pilots", await pilot.run(plan, RESTART_TRIAL));
  };
  let restart = isBusy(setting, pilot.model) ? await tryRestart() : undefined;
  const isRestartSound = restart !== undefined && blindSpotsOf(pilot.model, restart.plan).length === 0;
  if (restart && isRestartSound && restart.effort <= FAIR_EFFORT)
    return restart.effort < plain.effort ? restart : plain;

  const { settings, trial } = await tuneGuided(setting, pilot, natural, precision);
  const guided = judge({ ...setting, sampler: settings }, "importance splitting, as failures are rare", trial);
  if (!settings.isSettled || guided.effort > FAIR_EFFORT) restart ??= await tryRestart();
  const prefersRestart =
    restart &&
    restart.effort < Infinity &&
    (restart.rate > CLEARLY_MORE * guided.rate ||
      (guided.rate < CLEARLY_MORE * restart.rate &&
        (!settings.isSettled || (isRestartSound ? 1 : 10) * restart.effort < guided.effort)));
  const best = restart && prefersRestart ? restart : guided;
  return plain.effort < best.effort ? plain : best;
}

export function obstacleToGuiding({ episode }: Setting, model: CompiledModel): string | undefined {
  if (episode.kind !== "mission" && model.groups.some(({ life, probability }) => !life && probability > 0))
    return "some units have a fixed probability";
  try {
    for (const { structure } of seriesPartsOf(model)) flatDiagramOf(structure);
    return undefined;
  } catch (error) {
    if (error instanceof LimitError) return error.message;
    throw error;
  }
}

function effortToReach(precision: number, plan: Plan, trial: Tally): number {
  if ((trial.scores.at(-1)?.count ?? 0) < FEWEST_HITS_TO_JUDGE) return Infinity;
  const { relativeVariance, outageShare } = assess(plan, trial);
  return trial.effort * Math.max((relativeVariance * 1.96 ** 2) / precision ** 2, outageShare / precision);
}
