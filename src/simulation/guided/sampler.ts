import type { Law } from "../../distributions/types.js";
import { NO_UNIT } from "../engine/engine.js";
import { FixedOdds } from "../engine/fixed-odds.js";
import type { GuidedSettings } from "../planning/plan.js";
import type { Sampler } from "../sampler.js";
import type { Replication } from "../scoring/replication.js";
import { Focus } from "./focus.js";
import { ForecastBasis } from "./forecast/basis.js";
import { Forecaster } from "./forecast/forecaster.js";
import { outagesOf } from "./forecast/outages.js";
import type { ImportanceFunction } from "./importance-function.js";
import { LongGaps } from "./long-gaps.js";
import { PathTree } from "./path-tree.js";
import { Regeneration } from "./regeneration.js";
import { type RepairStrata, repairStrataOf } from "./repair-strata.js";
import { drawStaticUnitsTowardsFailure } from "./static-start.js";

const COMPARED_SHARE = 0.1;

/**
 * Our own rare-event sampler: see docs/methods.md. A nominal path follows the model's own laws and scores nothing.
 * Weighted paths are split off it in its regeneration states, and stand for all that happens until the next.
 */
export class GuidedSampler implements Sampler {
  readonly counters: Float64Array;
  private readonly focus: Focus;
  private readonly partOdds: FixedOdds;
  private readonly regeneration: Regeneration;
  private readonly importance: ImportanceFunction;
  private readonly tree: PathTree;
  private readonly outages: (RepairStrata | undefined)[];
  private readonly longGaps: LongGaps | undefined;
  private nominalWeight = 1;
  private isFirstSpan = true;

  constructor(
    private readonly replication: Replication,
    private readonly settings: GuidedSettings,
  ) {
    const { state, plan, board } = replication;
    const strata = repairStrataOf(state.groups);
    this.outages = outagesOf(state.model, strata);
    this.longGaps = plan.episode.kind === "gap" ? new LongGaps(state.model) : undefined;
    this.focus = new Focus(state);
    if (!this.focus.isWhole) board.focus = this.focus;
    this.partOdds = new FixedOdds(Float64Array.from(settings.partShares));
    this.regeneration = new Regeneration(state, this.focus, plan.episode);
    this.importance = new Forecaster(
      replication,
      new ForecastBasis(replication, settings, this.focus, strata, this.outages),
    );
    this.tree = new PathTree(replication, settings, this.focus, this.importance, this.regeneration, strata);
    this.counters = this.tree.counters;
  }

  get overhead(): number {
    return this.importance.cost;
  }

  begin(): boolean {
    const { replication } = this;
    const drawn = this.longGaps?.draw(replication.engine.random);
    replication.prepare(drawn);
    // A cycle's length and score both grow in step with its first wait, so the mean of that wait serves as well as a draw.
    if (replication.plan.episode.kind === "cycle") replication.state.poolExposure = 1;
    const hasStaticUnits = replication.staticGroups.length > 0;
    this.tree.biasChances();
    this.nominalWeight = hasStaticUnits ? drawStaticUnitsTowardsFailure(replication, this.importance) : 1;
    this.nominalWeight *= replication.engine.chance.endBias() * (drawn?.ratio ?? 1);
    this.regeneration.begin();
    this.isFirstSpan = true;
    this.tree.begin();
    if (!replication.depart(this.nominalWeight)) return false;
    if (!this.settings.runsToHorizon) return true;
    replication.engine.lastRepairStarted = NO_UNIT;
    this.compareParts(replication.horizon);
    this.tree.followFromHere(this.nominalWeight / this.drawPart());
    return false;
  }

  /** One step of the nominal path. */
  proceed(): boolean {
    const { replication, tree, focus, regeneration } = this;
    const { engine, state } = replication;
    if (focus.isWhole && !regeneration.isReached) return replication.step(0) && !regeneration.isLostForGood;
    engine.lookAhead();
    const end = tree.endOfSpan();
    this.counters[tree.layout.regenerations]++;
    if (end > state.time && end < Infinity) this.visit(end);
    this.isFirstSpan = false;
    const weight = focus.isWhole || this.isDownInRegeneration() ? this.nominalWeight : 0;
    if (end < Math.min(engine.nextTime, replication.horizon)) {
      replication.wait(end, weight);
      return true;
    }
    if (!replication.runToNextEvent(weight)) return false;
    // A fixed life or a planned outage has no hazard to split by, so the nominal path's own event must serve as the branch.
    const { lastFailed } = replication;
    const isBranch =
      focus.isWhole &&
      (lastFailed === NO_UNIT ? !state.isPlain && !regeneration.isReached : state.groupOf[lastFailed].hasFixedLife);
    if (!replication.arrive(isBranch ? weight : 0)) return false;
    if (isBranch) tree.followFromHere(weight);
    return true;
  }

  /** No branch stands for such an outage, which units that failed before the start can cause. */
  private isDownInRegeneration(): boolean {
    if (!this.replication.state.isDown) return false;
    this.focus.turnTo(this.focus.causeOfOutage());
    return this.regeneration.isReached;
  }

  /** Splits paths off a sample of the spans and parts, weighted to stand for all of them. */
  private visit(end: number): void {
    const { engine, board } = this.replication;
    const isKeySpan = this.isFirstSpan || (board.goal === "downAtHorizon" && this.isNearHorizon());
    const visits = Math.max(+isKeySpan, this.settings.visits);
    for (let left = visits - engine.random.uniform(); left > 0; left--) {
      this.compareParts(end);
      const share = this.drawPart();
      if (this.regeneration.isReached) this.tree.splitAtRegeneration(end, this.nominalWeight / (visits * share));
    }
  }

  /** Returns the chance of the part that it has turned to. */
  private drawPart(): number {
    if (this.focus.isWhole) return 1;
    this.focus.turnTo(this.partOdds.pick(this.replication.engine.random));
    return this.settings.partShares[this.focus.part];
  }

  /** Now and then in the first pilot, notes what each part is forecast to score until `end`. */
  private compareParts(end: number): void {
    const { focus, tree, replication } = this;
    if (focus.isWhole || this.settings.target > 0 || replication.engine.random.uniform() > COMPARED_SHARE) return;
    for (let part = 0; part < focus.parts.length; part++) {
      focus.turnTo(part);
      if (this.regeneration.isReached)
        this.counters[tree.layout.partForecast(part)] += tree.forecastAtRegeneration(end - replication.state.time);
    }
  }

  private isNearHorizon(): boolean {
    const { horizon, state } = this.replication;
    const timeLeft = horizon - state.time;
    const mayLast = (law: Law | undefined): boolean => law !== undefined && law.survival(timeLeft / 2) > 1e-9;
    return state.groups.some(({ index, switchover }) => mayLast(this.outages[index]?.law) || mayLast(switchover));
  }
}
