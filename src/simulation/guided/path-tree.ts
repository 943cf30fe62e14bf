import { type Engine, NO_UNIT } from "../engine/engine.js";
import type { State } from "../engine/state.js";
import { groupTimesOf } from "../long-run/group-times.js";
import type { GuidedSettings } from "../planning/plan.js";
import type { Replication } from "../scoring/replication.js";
import { CounterLayout } from "./counters.js";
import { FailureSplitting } from "./failure-splitting.js";
import type { Focus } from "./focus.js";
import { recordOutcome } from "./forecast/corrections.js";
import { type Importance, type ImportanceFunction, NO_CLASS } from "./importance-function.js";
import { Path } from "./path.js";
import type { Regeneration } from "./regeneration.js";
import type { RepairStrata } from "./repair-strata.js";
import { RepairTilting } from "./repair-tilting.js";
import { Roulette } from "./roulette.js";

/** The first pilot has no weight window yet. Each path sets its own, to get this many branches. */
const FIRST_PILOT_BRANCHES = 1.5;
/** And lowers its parent's target by no more than this factor to get them. */
const FIRST_PILOT_REACH = 3;
const MOST_BRANCHES = 256;
const MOST_DEPTH = 800;
const LEAST_CHANCE = 0.05;
/** An outage ends with a repair, but leaves one more unit down than that repair would have: so this share of the importance more. */
const LEFT_AFTER_OUTAGE = 0.05;

/** Follows weighted paths, depth first, and keeps them in the weight window by splitting and Russian roulette. */
export class PathTree {
  readonly counters: Float64Array;
  readonly layout: CounterLayout;
  private readonly engine: Engine;
  private readonly state: State;
  private readonly splitting: FailureSplitting;
  private readonly tilting: RepairTilting;
  private readonly roulette: Roulette;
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
    strata: (RepairStrata | undefined)[],
  ) {
    const { engine, state } = replication;
    this.engine = engine;
    this.state = state;
    const mostBranches = settings.target === 0 ? FIRST_PILOT_BRANCHES : MOST_BRANCHES;
    this.splitting = new FailureSplitting(state, focus, engine.random, settings.exploration, mostBranches);
    this.tilting = new RepairTilting(replication, focus, strata);
    this.roulette = new Roulette(engine.random, settings.leastSurvival);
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
    const importance = this.evaluateAtRegeneration(span);
    path.weight = weight;
    path.target =
      this.settings.target ||
      (weight * this.splitting.importanceOfFailures(importance, span)) / FIRST_PILOT_BRANCHES ||
      Infinity;
    this.splitting.split(path, importance, span, true);
    this.followBranches(0);
  }

  /** What the branches that leave a regeneration state in the next `span` are expected to score. */
  forecastAtRegeneration(span: number): number {
    return this.splitting.importanceOfFailures(this.evaluateAtRegeneration(span), span);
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

  private evaluateAtRegeneration(span: number): Importance {
    const { plan, horizon, state } = this.replication;
    const hasEnd = plan.episode.kind === "mission" || plan.episode.kind === "gap";
    return this.importance.evaluateAtRegeneration(span, hasEnd ? horizon - state.time : Infinity);
  }

  /** Follows a path to its end. */
  private follow(depth: number, weight: number): void {
    const { replication, engine, settings, focus } = this;
    const path = this.pathAt(depth);
    path.weight = weight;
    path.target = settings.target;
    path.afterOutage = this.paths[depth - 1].afterOutage;
    path.isWrittenOff = false;
    if (depth > this.deepest) {
      path.phase = engine.random.uniform();
      this.deepest = depth;
    }
    while (settings.runsToHorizon || !this.regeneration.isReached) {
      const isScoring = focus.isCauseOfOutage && replication.board.goal !== "downAtHorizon";
      if (isScoring || this.isOverAllowance() || depth >= MOST_DEPTH) {
        engine.lastRepairStarted = NO_UNIT;
        if (!replication.step(path.weight)) return;
        const isAfterOutage = isScoring && !focus.isCauseOfOutage && path.target > 0 && path.afterOutage > 0;
        if (isAfterOutage && !this.roulette.survivesOnOld(path, path.afterOutage)) return;
        continue;
      }
      const importance = this.evaluateAndTilt(path, depth);
      if (!importance) return;
      const goesOn = importance.isKnown ? this.followSpans(path, depth, importance) : replication.step(path.weight);
      if (!goesOn) return;
    }
  }

  /** Evaluates the state, and tilts a repair that has just begun. Returns nothing if roulette ends the path. */
  private evaluateAndTilt(path: Path, depth: number): Importance | undefined {
    const { engine, settings, roulette } = this;
    const aftermath = settings.runsToHorizon ? Infinity : this.regeneration.lastingChange();
    const undecided = this.tilting.candidate();
    engine.lastRepairStarted = NO_UNIT;
    let importance = this.importance.evaluate(depth, undecided, aftermath);
    if (!importance.isKnown) return importance;
    if (settings.target === 0) {
      const least = path.target || this.paths[depth - 1].target / FIRST_PILOT_REACH;
      path.target = Math.max(least, (path.weight * importance.value) / FIRST_PILOT_BRANCHES) || Infinity;
    }
    if (!roulette.survives(path, importance.value)) return undefined;
    if (undecided === NO_UNIT) return importance;
    path.weight *= this.tilting.redraw(undecided, importance.tilt);
    importance = this.importance.evaluate(depth, NO_UNIT, aftermath);
    return roulette.survives(path, importance.value) ? importance : undefined;
  }

  /** Takes a path through the spans for which one evaluation holds. Returns false if it ends there. */
  private followSpans(path: Path, depth: number, importance: Importance): boolean {
    const { replication, engine, state, settings, focus, roulette } = this;
    for (;;) {
      const start = state.time;
      const downBefore = focus.downCount;
      engine.lookAhead();
      const end = this.endOfSpan();
      path.afterOutage = importance.valueAfterRepair + LEFT_AFTER_OUTAGE * importance.value;
      this.splitting.split(path, importance, end - start, false);
      this.followBranches(depth);
      if (settings.target === 0) path.target *= 1 + path.count;
      if (end < Math.min(engine.nextTime, replication.horizon)) {
        replication.wait(end, path.weight);
        return true;
      }
      if (!this.takeEvent(path)) return false;
      if (state.isDown) return true;
      if (replication.lastFailed === NO_UNIT && focus.downCount < downBefore)
        return roulette.survivesOnOld(path, importance.valueAfterRepair);
      if (settings.target === 0 || downBefore === 0 || !this.mattersLittle(importance)) return true;
      importance.letTimePass(state.time - start);
      if (!roulette.spares(path, importance.value)) return roulette.survivesOnOld(path, importance.value);
    }
  }

  /** Returns false if the path ends with its next natural event. */
  private takeEvent(path: Path): boolean {
    const { replication } = this;
    this.biasChances();
    const goesOn = replication.runToNextEvent(path.weight);
    path.weight *= this.engine.chance.endBias();
    if (!goesOn) return false;
    const { lastFailed } = replication;
    if (lastFailed !== NO_UNIT && path.isSplit[lastFailed] && this.focus.has(lastFailed)) return false;
    return replication.arrive(path.weight);
  }

  /** Whether the latest event, which brought back no unit in focus, leaves the importance much as it was. */
  private mattersLittle(importance: Importance): boolean {
    const { lastFailed, board } = this.replication;
    if (board.goal === "downAtHorizon" || !this.state.isPlain || this.tilting.candidate() !== NO_UNIT) return false;
    return lastFailed === NO_UNIT || !this.focus.has(lastFailed) || importance.ignores(lastFailed);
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
