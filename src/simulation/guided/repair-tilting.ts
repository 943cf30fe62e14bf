import { NO_UNIT } from "../engine/engine.js";
import { IN_REPAIR } from "../engine/state.js";
import type { Replication } from "../scoring/replication.js";
import type { Focus } from "./focus.js";
import type { RepairTilt } from "./importance-function.js";
import type { RepairStrata } from "./repair-strata.js";

const MOST_TILTED_SHARE = 0.9;

/** Draws the length of a repair that has just begun again, with more of the long ones. */
export class RepairTilting {
  constructor(
    private readonly replication: Replication,
    private readonly focus: Focus,
    /** By group. */
    private readonly strata: (RepairStrata | undefined)[],
  ) {}

  /** The unit whose repair has just begun, unless its length is fixed or will hardly matter before the horizon. */
  candidate(): number {
    const { state, engine, horizon } = this.replication;
    const unit = engine.lastRepairStarted;
    if (unit === NO_UNIT || state.status[unit] !== IN_REPAIR || state.workStarted[unit] !== state.time) return NO_UNIT;
    if (!this.focus.has(unit)) return NO_UNIT;
    const { spec, repair } = state.groupOf[unit];
    const isLikelyToOutlast = repair && repair.mean > 2 * (horizon - state.time);
    return spec.repair?.family === "fixed" || isLikelyToOutlast ? NO_UNIT : unit;
  }

  /** Returns the likelihood ratio. */
  redraw(unit: number, { share, power }: RepairTilt): number {
    const { engine, state, horizon, board } = this.replication;
    const strata = this.strata[state.groupOf[unit].index];
    if (!strata || share === 0) return 1;
    const tilted = MOST_TILTED_SHARE * Math.min(1, share);
    const length = strata.draw(engine.random, tilted, power, horizon - state.time, board.goal === "downAtHorizon");
    engine.scheduleWork(unit, state.time + length);
    return strata.ratio;
  }
}
