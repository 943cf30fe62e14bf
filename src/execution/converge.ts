import { LimitError } from "../core/errors.js";
import type { Job } from "../core/job.js";
import { formatNumber } from "../display/numbers.js";
import type { CompiledModel } from "../model/compile.js";
import { mayMissPlannedOverlaps } from "../simulation/long-run/planned-overlaps.js";
import type { Plan, Task } from "../simulation/planning/plan.js";
import { type Assessment, assess } from "../simulation/scoring/interval.js";
import { emptyTally, mergeTally, type Tally } from "../simulation/scoring/tally.js";
import { batchesOf } from "./batches.js";
import type { PlacementOptions } from "./spread.js";
import { doubtsAbout, percent, shareDone } from "./stopping.js";

export const DEFAULT_MAX_EVENTS = 1e9;
/** A run that will plainly not finish within the default budget stops after this much. */
const EFFORT_BEFORE_GIVING_UP = 5e7;
/** A few milliseconds: small enough to stop on time, large enough to outweigh seeding and merging. */
const BATCH_EFFORT = 2 ** 15;
/** A life so long that fewer than this many fit in the budget may well be endless. */
const FEWEST_LIVES_IN_BUDGET = 50;
const LEAST_LIFE_LIMIT = 1e5;
const PLANNED_OVERLAPS = "Planned replacements that overlap could add much to the value, and too few were met.";

export interface RunSettings {
  seed: number;
  precision: number;
  /** Absent for the default. */
  maxEvents: number | undefined;
  hasTimeLimit: boolean;
  /** Whether the user chose the sampler. */
  isMethodNamed: boolean;
  placement: PlacementOptions;
  /** Ends a run early, if its caller has no use for a precise value. */
  isEnough?: (assessment: Assessment, effort: number) => boolean;
}

export interface Run {
  tally: Tally;
  /** Why the run ended short of a trustworthy interval of the precision asked for. Absent if it did not. */
  shortfall?: string;
}

export function taskFor(plan: Plan, seed: number, maxEvents = DEFAULT_MAX_EVENTS, stream = "main"): Task {
  const replicationLimit =
    plan.episode.kind === "life" ? Math.max(LEAST_LIFE_LIMIT, maxEvents / FEWEST_LIVES_IN_BUDGET) : maxEvents;
  return { plan, seed, stream, batchEffort: BATCH_EFFORT, replicationLimit };
}

/** Merges batches in index order until the last score is known well enough, or the time or the budget is used up. */
export async function converge(model: CompiledModel, task: Task, settings: RunSettings, job: Job): Promise<Run> {
  const { plan } = task;
  const { precision, maxEvents, hasTimeLimit } = settings;
  const budget = maxEvents ?? (hasTimeLimit ? Infinity : DEFAULT_MAX_EVENTS);
  const tally = emptyTally();
  let limit = "the time limit";
  for await (const batch of batchesOf(model, task, job, settings.placement)) {
    mergeTally(tally, batch);
    if (tally.stuck && plan.episode.kind === "life") throw new LimitError(explainStuck(task, tally));
    const now = assess(plan, tally);
    if (
      !tally.stuck &&
      now.precision <= precision &&
      doubtsAbout(plan, tally, now, precision).length === 0 &&
      !mayMissPlannedOverlaps(model, plan, tally)
    )
      return { tally };
    if (!tally.stuck && settings.isEnough?.(now, tally.effort)) return { tally };
    const fraction = shareDone(plan, tally, now, precision);
    job.report(() => ({
      fraction,
      detail: now.contributions < 2 ? "no estimate yet" : `${formatNumber(now.value)} ± ${percent(now.precision)}`,
    }));
    const isHopeless = tally.effort >= EFFORT_BEFORE_GIVING_UP && tally.effort > 10 * budget * fraction;
    if (tally.stuck || tally.effort >= budget || (maxEvents === undefined && isHopeless)) {
      limit = `the budget of ${formatNumber(budget)} events (maxEvents)`;
      break;
    }
  }
  const overlaps = mayMissPlannedOverlaps(model, plan, tally) ? ` ${PLANNED_OVERLAPS}` : "";
  return { tally, shortfall: explainShortfall(plan, tally, settings, limit) + overlaps };
}

function explainShortfall(plan: Plan, tally: Tally, { precision, isMethodNamed }: RunSettings, limit: string): string {
  const assessment = assess(plan, tally);
  const advice = adviceFor(plan, isMethodNamed);
  if (assessment.contributions === 0) {
    const bound = plan.measure === "mttf" || plan.measure === "mtbf" ? assessment.lower > 0 : assessment.upper < 1;
    const reading = bound ? "Only the interval's bound is informative." : "The run says nothing of the value.";
    return `No system failure was seen in ${tally.replications} replications, and ${limit} is too small. ${reading} ${advice}`;
  }
  const doubts = doubtsAbout(plan, tally, assessment, precision);
  const caveat = doubts.length > 0 ? ` The interval may be too narrow: ${doubts.join(", and ")}.` : "";
  const reached = Number.isFinite(assessment.precision) ? `; it stands at ±${percent(assessment.precision)}` : "";
  return `A sound interval of ±${percent(precision)} is out of reach within ${limit}${reached}.${caveat} ${advice}`;
}

function adviceFor({ episode }: Plan, isMethodNamed: boolean): string {
  if (isMethodNamed) return 'Raise that limit, or try the method "simulation".';
  if (episode.kind !== "life") return "Raise that limit, or ask for less precision.";
  return "Raise that limit, or ask for mtbf or for unreliability at a time.";
}

export function explainStuck({ plan, replicationLimit }: Task, { stuck }: Tally): string {
  const limit = `${formatNumber(replicationLimit)} events`;
  const cause =
    stuck === "frozen"
      ? "the system may never fail: in one history it was still up when nothing more could happen"
      : `the system was still up after ${limit} in one history: it may never fail, or fail too rarely to simulate its whole life`;
  const remedy =
    plan.keep === "lifetimes"
      ? "Give a horizon, to get censored lifetimes"
      : "Ask for its unreliability at a time, or its mtbf";
  return `${cause}. ${remedy}${stuck === "limit" ? ", or raise maxEvents" : ""}.`;
}
