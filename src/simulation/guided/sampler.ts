import type { Law } from "../../distributions/types.js";
import { NO_UNIT } from "../engine/engine.js";
import type { GuidedSettings } from "../planning/plan.js";
import type { Sampler } from "../sampler.js";
import type { Replication } from "../scoring/replication.js";
import { Forecast } from "./forecast/forecast.js";
import type { ImportanceFunction } from "./importance-function.js";
import { PathTree } from "./path-tree.js";
import { Regeneration } from "./regeneration.js";
import { repairStrataOf } from "./repair-strata.js";
import { drawStaticUnitsTowardsFailure } from "./static-start.js";

/**
 * Our own rare-event sampler: see docs/methods.md. A nominal path follows the model's own laws and scores nothing.
 * Weighted paths are split off it in its regeneration states, and stand for all that happens until the next.
 */
export class GuidedSampler implements Sampler {
  readonly counters: Float64Array;
  private readonly regeneration: Regeneration;
  private readonly importance: ImportanceFunction;
  private readonly tree: PathTree;
  private nominalWeight = 1;
  private isFirstRegeneration = true;

  constructor(
    private readonly replication: Replication,
    private readonly settings: GuidedSettings,
  ) {
    const strata = repairStrataOf(replication.state.groups);
    this.regeneration = new Regeneration(replication.state, replication.plan.episode);
    this.importance = new Forecast(replication, settings, strata);
    this.tree = new PathTree(replication, settings, this.importance, this.regeneration, strata);
    this.counters = this.tree.counters;
  }

  get overhead(): number {
    return this.importance.cost;
  }

  begin(): boolean {
    const { replication } = this;
    replication.prepare();
    const hasStaticUnits = replication.staticGroups.length > 0;
    this.nominalWeight = hasStaticUnits ? drawStaticUnitsTowardsFailure(replication, this.importance) : 1;
    this.regeneration.begin();
    this.isFirstRegeneration = true;
    this.tree.begin();
    if (!replication.depart(this.nominalWeight)) return false;
    if (!this.settings.runsToHorizon) return true;
    replication.engine.lastRepairStarted = NO_UNIT;
    this.tree.followFromHere(this.nominalWeight);
    return false;
  }

  /** One step of the nominal path. */
  proceed(): boolean {
    const { replication, tree, nominalWeight } = this;
    const { engine, state } = replication;
    if (!this.regeneration.isReached) return replication.step(0) && !this.regeneration.isLostForGood;
    engine.lookAhead();
    const end = tree.endOfSpan();
    const isVisited = this.isFirstRegeneration || (replication.board.goal === "downAtHorizon" && this.isNearHorizon());
    const visitShare = isVisited ? 1 : this.settings.visitShare;
    this.isFirstRegeneration = false;
    this.counters[tree.layout.regenerations]++;
    if (end > state.time && end < Infinity && engine.random.uniform() < visitShare)
      tree.splitAtRegeneration(end, nominalWeight / visitShare);
    if (end < Math.min(engine.nextTime, replication.horizon)) {
      replication.wait(end, nominalWeight);
      return true;
    }
    if (!replication.runToNextEvent(nominalWeight)) return false;
    // A fixed life has no hazard to split by, so the nominal path's own failure must serve as the branch.
    const isBranch = replication.lastFailed !== NO_UNIT && state.groupOf[replication.lastFailed].hasFixedLife;
    if (!replication.arrive(isBranch ? nominalWeight : 0)) return false;
    if (isBranch) tree.followFromHere(nominalWeight);
    return true;
  }

  private isNearHorizon(): boolean {
    const { horizon, state } = this.replication;
    const timeLeft = horizon - state.time;
    const mayLast = (law: Law | undefined): boolean => law !== undefined && law.survival(timeLeft / 2) > 1e-9;
    return state.groups.some(({ repair, switchover }) => mayLast(repair) || mayLast(switchover));
  }
}
