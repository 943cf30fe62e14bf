import { type Engine, NO_UNIT } from "../engine/engine.js";
import { IN_REPAIR, type State } from "../engine/state.js";
import { groupTimesOf } from "../long-run/group-times.js";
import type { GuidedSettings } from "../planning/plan.js";
import type { Replication } from "../scoring/replication.js";
import { CounterLayout } from "./counters.js";
import { FailureSplitting } from "./failure-splitting.js";
import type { Focus } from "./focus.js";
import { recordOutcome } from "./forecast/corrections.js";
import { type ImportanceFunction, NO_CLASS } from "./importance-function.js";
import { Path } from "./path.js";
import type { Regeneration } from "./regeneration.js";
import type { RepairStrata } from "./repair-strata.js";
import { survivesRoulette } from "./roulette.js";

/** The first pilot has no weight window yet. Each path sets its own, to get this many branches. */
const FIRST_PILOT_BRANCHES = 1.5;
/** And lowers its parent's target by no more than this factor to get them. */
const FIRST_PILOT_REACH = 3;
const MOST_BRANCHES = 256;
const MOST_DEPTH = 800;
const LEAST_CHANCE = 0.05;
const MOST_TILTED_SHARE = 0.9;
/** Roulette just after a repair saves an evaluation. It rests on an older one, so it is gentler. */
const AFTER_REPAIR = { margin: 1.5, leastSurvival: 0.1 };

/** Follows weighted paths, depth first, and keeps them in the weight window by splitting and Russian roulette. */
export class PathTree {
  readonly counters: Float64Array;
  readonly layout: CounterLayout;
  private readonly engine: Engine;
  private readonly state: State;
  private readonly splitting: FailureSplitting;
  private readonly paths: Path[] = [];
  private readonly shortestWork: number;
  private costAtStart = 0;
  /** The deepest that this replication has branched. */
  private deepest = 0;

  constructor(
    private readonly replication: Replication,
    private readonly settings: GuidedSettings,
    private readonly focus: Focus,
    private readonly importance: ImportanceFunction,
    private readonly regeneration: Regeneration,
    private readonly strata: (RepairStrata | undefined)[],
  ) {
    const { engine, state } = replication;
    this.engine = engine;
    this.state = state;
    const mostBranches = settings.target === 0 ? FIRST_PILOT_BRANCHES : MOST_BRANCHES;
    this.splitting = new FailureSplitting(state, focus, importance, engine.random, settings.exploration, mostBranches);
    this.layout = new CounterLayout(state.model);
    this.counters = new Float64Array(this.layout.size);
    this.shortestWork = groupTimesOf(state.model).reduce(
      (least, { downTime, group }) => Math.min(least, downTime || Infinity, group.switchover?.mean ?? Infinity),
      Infinity,
    );
  }

  /** Call at the start of a replication. */
  begin(): void {
    this.costAtStart = this.importance.cost;
    this.pathAt(0).phase = this.engine.random.uniform();
    this.pathAt(0).target = 0;
    this.deepest = 0;
  }

  /** Follows one path from the present state, and comes back to it. */
  followFromHere(weight: number): void {
    const { horizon } = this.replication;
    this.openBranches();
    this.follow(1, weight);
    this.closeBranches(horizon);
  }

  /** Follows the branches that leave a regeneration state from now until `end`. */
  splitAtRegeneration(end: number, weight: number): void {
    const path = this.pathAt(0);
    const span = end - this.state.time;
    const { target } = this.settings;
    if (target > 0) this.evaluateAtRegeneration(span);
    path.weight = weight;
    path.target = target || (weight * this.forecastAtRegeneration(span)) / FIRST_PILOT_BRANCHES || Infinity;
    this.splitting.split(path, span, true);
    this.followBranches(0);
  }

  /** What the branches that leave a regeneration state in the next `span` are expected to score. */
  forecastAtRegeneration(span: number): number {
    this.evaluateAtRegeneration(span);
    return this.splitting.importanceOfFailures(span);
  }

  /** Lets a dependency that seldom acts, or an inspection that seldom misses, be seen to. */
  biasChances(): void {
    if (!this.state.isPlain) this.engine.chance.startBias(LEAST_CHANCE);
  }

  /** The next natural event or the horizon. When only the horizon counts, it is neared in halves. */
  endOfSpan(): number {
    const { horizon, board } = this.replication;
    const timeLeft = horizon - this.state.time;
    const isHalved = board.goal === "downAtHorizon" && timeLeft > this.shortestWork;
    return Math.min(this.engine.nextTime, isHalved ? horizon - timeLeft / 2 : horizon);
  }

  private evaluateAtRegeneration(span: number): void {
    const { plan, horizon, state } = this.replication;
    this.importance.evaluateAtRegeneration(
      span,
      ["mission", "gap"].includes(plan.episode.kind) ? horizon - state.time : Infinity,
    );
  }

  /** Follows a path to its end. */
  private follow(depth: number, weight: number): void {
    const { replication, engine, state, settings } = this;
    const path = this.pathAt(depth);
    path.weight = weight;
    path.target = settings.target;
    path.isWrittenOff = false;
    if (depth > this.deepest) {
      path.phase = engine.random.uniform();
      this.deepest = depth;
    }
    while (settings.runsToHorizon || !this.regeneration.isReached) {
      const isScoring = this.focus.isCauseOfOutage && replication.board.goal !== "downAtHorizon";
      if (isScoring || this.isOverAllowance() || depth >= MOST_DEPTH) {
        engine.lastRepairStarted = NO_UNIT;
        if (!replication.step(path.weight)) return;
        continue;
      }
      if (!this.evaluateAndSurvive(path, depth)) return;
      if (!this.importance.hasForecast) {
        if (replication.step(path.weight)) continue;
        return;
      }
      const { valueAfterRepair } = this.importance;
      engine.lookAhead();
      const end = this.endOfSpan();
      this.splitting.split(path, end - state.time, false);
      this.followBranches(depth);
      if (settings.target === 0) path.target *= 1 + path.count;
      if (end < Math.min(engine.nextTime, replication.horizon)) replication.wait(end, path.weight);
      else if (!this.takeEvent(path, valueAfterRepair)) return;
    }
  }

  /** Returns false if the path ends with its next natural event. */
  private takeEvent(path: Path, valueAfterRepair: number): boolean {
    const { replication } = this;
    const downBefore = this.focus.downCount;
    this.biasChances();
    const goesOn = replication.runToNextEvent(path.weight);
    path.weight *= this.engine.chance.endBias();
    if (!goesOn) return false;
    const { lastFailed } = replication;
    if (lastFailed !== NO_UNIT && path.isSplit[lastFailed] && this.focus.has(lastFailed)) return false;
    if (!replication.arrive(path.weight)) return false;
    if (lastFailed !== NO_UNIT || this.state.isDown || this.focus.downCount >= downBefore) return true;
    const leastSurvival = Math.max(AFTER_REPAIR.leastSurvival, this.settings.leastSurvival);
    return survivesRoulette(path, AFTER_REPAIR.margin * valueAfterRepair, leastSurvival, this.engine.random);
  }

  /** Evaluates the state, and tilts a repair that has just begun. Returns false if roulette ends the path. */
  private evaluateAndSurvive(path: Path, depth: number): boolean {
    const { importance, engine, settings } = this;
    const aftermath = settings.runsToHorizon ? Infinity : this.regeneration.lastingChange();
    const undecided = this.repairToTilt();
    engine.lastRepairStarted = NO_UNIT;
    importance.evaluate(undecided, aftermath);
    if (!importance.hasForecast) return true;
    if (settings.target === 0) {
      const least = path.target || this.paths[depth - 1].target / FIRST_PILOT_REACH;
      path.target = Math.max(least, (path.weight * importance.value) / FIRST_PILOT_BRANCHES) || Infinity;
    }
    if (!survivesRoulette(path, importance.value, settings.leastSurvival, engine.random)) return false;
    if (undecided === NO_UNIT) return true;
    path.weight *= this.tiltRepair(undecided);
    importance.evaluate(NO_UNIT, aftermath);
    return survivesRoulette(path, importance.value, settings.leastSurvival, engine.random);
  }

  /** The unit whose repair has just begun, unless its length is fixed or will hardly matter before the horizon. */
  private repairToTilt(): number {
    const { state } = this;
    const unit = this.engine.lastRepairStarted;
    if (unit === NO_UNIT || state.status[unit] !== IN_REPAIR || state.workStarted[unit] !== state.time) return NO_UNIT;
    if (!this.focus.has(unit)) return NO_UNIT;
    const { spec, repair } = state.groupOf[unit];
    const isLikelyToOutlast = repair && repair.mean > 2 * (this.replication.horizon - state.time);
    return spec.repair?.family === "fixed" || isLikelyToOutlast ? NO_UNIT : unit;
  }

  /** Draws a repair's length again. Returns the likelihood ratio. */
  private tiltRepair(unit: number): number {
    const { engine, state } = this;
    const { horizon, board } = this.replication;
    const strata = this.strata[state.groupOf[unit].index];
    const { share, power } = this.importance.tiltOf(unit);
    if (!strata || share === 0) return 1;
    const tilted = MOST_TILTED_SHARE * Math.min(1, share);
    const length = strata.draw(engine.random, tilted, power, horizon - state.time, board.goal === "downAtHorizon");
    engine.scheduleWork(unit, state.time + length);
    return strata.ratio;
  }

  private followBranches(depth: number): void {
    const { replication, engine, state, counters, layout } = this;
    const path = this.paths[depth];
    if (path.count === 0) return;
    const { horizon, board } = replication;
    this.openBranches();
    for (let i = 0; i < path.count; i++) {
      const { unit, time, isCovered, weight, forecast, entry } = path.branches[i];
      const scoreBefore = board.total;
      replication.wait(time, 0);
      // The branch's weight depends on when its parent's span ended, so its own future must not.
      engine.hazards.forgetNextFailure(
        this.focus.groups,
        replication.plan.episode.kind === "mission" ? horizon : Infinity,
      );
      // With no horizon, work or calendar the clock is free to restart, so short repairs are not rounded off.
      if (depth === 0 && replication.horizon === Infinity && state.work.size + state.schedules.length === 0)
        state.time = 0;
      engine.lastRepairStarted = NO_UNIT;
      this.biasChances();
      engine.fail(unit, isCovered);
      const startWeight = weight * engine.chance.endBias();
      if (replication.arrive(startWeight)) this.follow(depth + 1, startWeight);
      engine.history.rewind();
      const score = board.total - scoreBefore;
      if (entry !== NO_CLASS) recordOutcome(counters, entry, forecast / path.target, score / path.target);
      if (depth > 0) continue;
      counters[layout.firstFailureWeight(state.groupOf[unit].index)] += weight;
      counters[layout.firstFailureScore(state.groupOf[unit].index)] += score;
    }
    this.closeBranches(horizon);
  }

  /** A branch belongs to the stretch of the long run in which it left, even if it ends after that. */
  private openBranches(): void {
    const { replication } = this;
    this.engine.history.mark();
    if (replication.plan.episode.kind === "stretch" && !this.settings.runsToHorizon) replication.horizon = Infinity;
  }

  private closeBranches(horizon: number): void {
    this.replication.horizon = horizon;
    this.engine.history.release();
    this.engine.lookAhead();
  }

  private isOverAllowance(): boolean {
    const isOver = this.importance.cost - this.costAtStart > this.settings.allowance;
    if (isOver) this.counters[this.layout.overruns]++;
    return isOver;
  }

  private pathAt(depth: number): Path {
    this.paths[depth] ??= new Path(this.state.model.unitCount);
    return this.paths[depth];
  }
}
