import { LimitError } from "../../core/errors.js";
import type { Job } from "../../core/job.js";
import { formatCount, formatNumber } from "../../display/numbers.js";
import { batchesOf } from "../../execution/batches.js";
import { DEFAULT_MAX_EVENTS, explainStuck, type RunSettings, taskFor } from "../../execution/converge.js";
import { percent } from "../../execution/stopping.js";
import { Random } from "../../math/random.js";
import type { CompiledModel } from "../../model/compile.js";
import { warningsAbout } from "../../model/warnings.js";
import { Pilot } from "../../simulation/planning/pilot.js";
import { emptyTally, mergeTally } from "../../simulation/scoring/tally.js";
import type { Lifetimes } from "../results.js";
import { eventsOf, eventsPerLife, provenanceOf, SHORT_LIFE } from "./rare-mttf.js";
import { estimateSystemLife, type SystemLife } from "./system-life.js";

/** Plain simulation is quick if it takes no more events than this in all, and for one life. */
const QUICK = { events: 1e8, perLife: 2e5 };
/** From this share of the budget on, the pace so far tells whether the rest will do. */
const SHARE_BEFORE_FORECAST = 0.05;

/** One seed's lifetimes. A larger count gives those of a smaller one first. */
export type LifetimeSource = (count: number) => Promise<Omit<Lifetimes, "seed" | "seconds">>;

export interface SourceRequest {
  /** About how many will be asked for. */
  count: number;
  horizon: number | undefined;
  isPlain: boolean;
}

/** Whole simulated lives where that is quick, and otherwise draws from the system's estimated hazard. */
export async function lifetimeSourceOf(
  model: CompiledModel,
  { count, horizon, isPlain }: SourceRequest,
  settings: RunSettings,
  job: Job,
): Promise<LifetimeSource> {
  const { seed, precision, maxEvents = DEFAULT_MAX_EVENTS } = settings;
  const pilot = new Pilot(model, seed, job, "pilot of lifetimes", Infinity);
  const quick = Math.min(QUICK.perLife, Math.max(QUICK.events / count, Math.min(SHORT_LIFE, maxEvents / count)));
  if (isPlain || (await eventsPerLife(pilot, horizon, quick)) <= quick)
    return wholeLives(model, horizon, settings, job, 0);
  const life = await estimateSystemLife(model, { measure: "mttf", method: "simulation", precision }, settings, job);
  if ("obstacle" in life) return wholeLives(model, horizon, settings, job, eventsOf(life.runs));
  const { method, events, warnings } = provenanceOf(life, pilot.events, settings, job);
  const { value, lower, upper } = life.mean;
  if (job.isOutOfTime && !life.converged) return wholeLives(model, horizon, settings, job, events);
  if (!(upper < Infinity && lower > 0)) {
    throw new LimitError(
      "the system may never fail, or fail too rarely to simulate whole lives, and its hazard could not be estimated within the limits. Give a horizon, to get censored lifetimes, or raise maxEvents or timeLimit.",
    );
  }
  const width = (upper - lower) / (2 * value);
  const origin =
    `These lifetimes are drawn from the system's estimated hazard, as whole lives are too long to simulate. ` +
    `They share its error of ±${percent(width)}, however many there are: the mean life is from ${formatNumber(lower)} to ${formatNumber(upper)}.`;
  return async (count) => ({
    ...drawnFrom(life, count, horizon ?? Infinity, seed),
    method,
    converged: life.converged,
    scaleError: width / 1.96,
    events,
    warnings: [...warningsAbout(model), origin, ...warnings],
  });
}

function drawnFrom(life: SystemLife, count: number, horizon: number, seed: number) {
  const random = new Random(seed, "lifetimes");
  const lives = Array.from({ length: count }, () => life.draw(random));
  return { times: lives.map((time) => Math.min(time, horizon)), failed: lives.map((time) => time <= horizon) };
}

function wholeLives(
  model: CompiledModel,
  horizon: number | undefined,
  { seed, maxEvents = DEFAULT_MAX_EVENTS, hasTimeLimit, placement }: RunSettings,
  job: Job,
  earlierEvents: number,
): LifetimeSource {
  const plan = {
    measure: "mttf",
    episode: { kind: "life", horizon },
    sampler: { name: "crude" },
    keep: "lifetimes",
  } as const;
  const task = taskFor(plan, seed, maxEvents);
  let events = earlierEvents;
  return async (count) => {
    const tally = emptyTally();
    for await (const batch of batchesOf(model, task, job, placement)) {
      mergeTally(tally, batch);
      const done = tally.lifetimes.length;
      if (done >= count) break;
      if (tally.stuck) throw new LimitError(explainStuck(task, tally));
      const needed = (tally.effort / done) * count;
      if (!hasTimeLimit && tally.effort > SHARE_BEFORE_FORECAST * maxEvents && needed > 1.5 * maxEvents) {
        throw new LimitError(
          `${count} lifetimes would take about ${formatNumber(needed, 2)} events, past the budget of ${formatNumber(maxEvents)}. ` +
            "Ask for fewer, give a shorter horizon to get censored lifetimes, or raise maxEvents.",
        );
      }
      job.report(() => ({ fraction: done / count, detail: `${done} of ${count}` }));
    }
    events += tally.events;
    const signed = tally.lifetimes.slice(0, count);
    const converged = signed.length === count;
    const cutShort = converged ? [] : [`The time limit ended the run after ${formatCount(signed.length)} lifetimes.`];
    const warnings = [...warningsAbout(model), ...cutShort];
    const failed = signed.map((time) => time >= 0);
    return { times: signed.map(Math.abs), failed, method: "crude", converged, events, warnings };
  };
}
