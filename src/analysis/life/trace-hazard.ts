import type { Interval } from "../../math/interval.js";
import type { CompiledModel } from "../../model/compile.js";
import { obstacleToLongRun } from "../../simulation/long-run/episode.js";
import { groupTimesOf } from "../../simulation/long-run/group-times.js";
import { eventsBy, repairMemory, settlingTimesOf } from "../../simulation/long-run/time-scales.js";
import { smallestCutOf } from "../../simulation/planning/busy.js";
import { HazardCurve, type Piece } from "./hazard-curve.js";
import { type HazardRuns, type Rate, scaled } from "./hazard-runs.js";

/** The early mission lasts for about this many events, and this many more for each unit, unless all settles sooner. */
const EARLY_EVENTS = { least: 4000, perUnit: 20 };
/** No replication of any run may take more. */
const MOST_EVENTS = 3e5;
/** Pieces aim at this much cumulative hazard, or at this many times what came before, whichever is more. */
const PIECE = { least: 0.02, growth: 3, longest: 16 };
const LAST_HAZARD = 6;
const LATEST = 1e100;
const MOST_PIECES = 60;

/** A hazard curve in pieces, with all that is uncertain about it. */
export interface Trace {
  /** The first `earlyCount` come from one run, and each of the others from its own. */
  pieces: Piece[];
  earlyCount: number;
  /** The long run's hazard, if the curve has settled to it. */
  settled?: Interval;
  /** The share by which the hazard may be off for reasons other than sampling. */
  doubt: number;
}

/** The end of the early mission, or why there can be no curve. */
function planEarlyMission(model: CompiledModel): number | string {
  const groups = groupTimesOf(model);
  const chance = model.groups.find(({ probability }) => probability > 0);
  const obstacle = chance ? `${chance.name} has a fixed probability` : obstacleToLongRun(model, false);
  if (obstacle) return obstacle;
  const memory = repairMemory(model);
  // Whether a unit that is never repaired has failed yet sets the hazard for good, so no later stretch may depend on it.
  let end = groups.reduce((most, times) => Math.max(most, times.isRestored ? 0 : times.settlingTime), 3 * memory);
  if (!(eventsBy(model, end) <= MOST_EVENTS)) return "some units are far slower than others";
  const settled = 1.5 * Math.max(memory, settledTimeOf(model));
  while (
    end < settled &&
    eventsBy(model, end) < EARLY_EVENTS.least + EARLY_EVENTS.perUnit * model.unitCount &&
    end < LATEST
  )
    end *= 1.25;
  return diesAway(model, end) ? "its hazard dies away" : end;
}

/** Infinity under imperfect repair. */
function settledTimeOf(model: CompiledModel): number {
  if (groupTimesOf(model).some(({ growsOlder }) => growsOlder)) return Infinity;
  return settlingTimesOf(model).reduce((most, time) => Math.max(most, time), 0);
}

/**
 * Follows a system's hazard of first failure from the start, until it has settled to that of the long run or until no
 * system is left. Returns why not, if the system fails too soon for this or the pieces would cost too much.
 */
export async function traceHazard(runs: HazardRuns): Promise<Trace | string> {
  const { model } = runs;
  const mission = planEarlyMission(model);
  if (typeof mission === "string") return mission;
  const settledBy = settledTimeOf(model);
  const early = await runs.early(mission, eventsBy(model, mission));
  const { pieces } = early;
  const earlyCount = pieces.length;
  let lastRate: Interval = early.lateRate;
  let longRun: Rate | undefined;
  let doubt = 0;
  while (runs.haveConverged) {
    const curve = new HazardCurve(pieces);
    // A system that is sure to have failed by then has infinite hazards, which leave no total.
    if (!(curve.total <= 1) && pieces.length === earlyCount) return "the system fails before it settles";
    if (curve.end >= settledBy) {
      longRun ??= await runs.rate();
      const gap = Math.abs(lastRate.value - longRun.value);
      const noise = (lastRate.upper - lastRate.lower + longRun.upper - longRun.lower) / 2;
      // By now it should be gone. What is left of it is taken to fade within a quarter of the time so far.
      const unsettled = ((gap + noise / 2) * curve.end * Math.exp(-curve.total)) / 4;
      if (gap <= 1.5 * noise || unsettled < runs.settings.precision / 20)
        return { pieces, earlyCount, settled: longRun, doubt: Math.max(doubt, longRun.selection) + unsettled };
    }
    if (curve.total >= LAST_HAZARD) break;
    const piece = pieces.length - earlyCount < MOST_PIECES && (await nextPiece(runs, curve, settledBy));
    if (!piece) return "its hazard neither settles nor grows within reach";
    pieces.push({ end: piece.end, hazard: scaled(piece.rate, piece.end - curve.end) });
    lastRate = piece.rate;
    const deaths = Math.exp(-curve.total) * -Math.expm1(-pieces[pieces.length - 1].hazard.value);
    doubt += deaths * piece.rate.selection;
  }
  return { pieces, earlyCount, doubt };
}

/** Whether every unit gets so much better with age that the system's hazard falls as fast as 1 / t. It may then never fail. */
function diesAway(model: CompiledModel, time: number): boolean {
  const gains = groupTimesOf(model).flatMap((times) =>
    times.life ? [times.lifeAt(4 * time) / times.lifeAt(time)] : [],
  );
  return gains.every((gain) => gain > 1) && gains.every((gain) => gain ** smallestCutOf(model) > 3.9);
}

async function nextPiece(runs: HazardRuns, curve: HazardCurve, settledBy: number) {
  const { end: start, total } = curve;
  const settlingTimes = settlingTimesOf(runs.model);
  const aim = Math.max(PIECE.least, PIECE.growth * total);
  let growth = Math.min(PIECE.longest, (aim / total) ** (1 / Math.max(1, curve.lastPower)));
  growth = Math.min(growth, Math.max(2, (1.5 * settledBy) / start));
  for (;;) {
    const end = start * growth;
    if (eventsBy(runs.model, end, ({ group }) => settlingTimes[group.index] > start) > MOST_EVENTS) return undefined;
    const rate = await runs.rate([start, end]);
    // A piece in which the hazard soars says too little of where it does.
    if (rate.value * (end - start) < 4 * aim || growth < 1.02 || !runs.haveConverged) return { end, rate };
    growth = Math.sqrt(growth);
  }
}
