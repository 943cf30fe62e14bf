import { NO_UNIT } from "../engine/engine.js";
import { IN_REPAIR } from "../engine/state.js";
import type { Course } from "../scoring/course.js";
import type { Outlook } from "./outlook.js";

const MOST_TILTED_SHARE = 0.9;

/** The unit whose repair has just begun, unless its length is fixed or will hardly matter before the horizon. */
export function repairWorthTilting({ engine, state, horizon }: Course): number {
  const unit = engine.lastRepairStarted;
  if (unit === NO_UNIT || state.status[unit] !== IN_REPAIR || state.workStarted[unit] !== state.time) return NO_UNIT;
  const { spec, repair } = state.groupOf[unit];
  const isLikelyToOutlast = repair && repair.mean > 2 * (horizon - state.time);
  return spec.repair?.family === "fixed" || isLikelyToOutlast ? NO_UNIT : unit;
}

/** Redraws a repair's length, in proportion to what the outlook makes of it. Returns the likelihood ratio. */
export function tiltRepair({ engine, state, horizon }: Course, outlook: Outlook, unit: number): number {
  const strata = outlook.holds.strata[state.groupOf[unit].index];
  let worth = 0;
  let growth = 0;
  for (let j = 0; j < outlook.count && outlook.scenarios[j].window.leastHold <= outlook.holds.lasts[unit]; j++) {
    worth = outlook.worthOf(outlook.scenarios[j]);
    growth = outlook.scenarios[j].growth;
  }
  if (!strata || !(worth > 0)) return 1;
  const share = MOST_TILTED_SHARE * Math.sqrt(worth / outlook.worth);
  const timeLeft = horizon - state.time;
  const length = strata.draw(engine.random, share, growth, timeLeft, outlook.goal === "downAtHorizon");
  engine.scheduleWork(unit, state.time + length);
  return strata.ratio;
}
