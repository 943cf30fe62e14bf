import { type Engine, NO_UNIT } from "../engine/engine.js";
import type { State } from "../engine/state.js";
import type { GuidedSettings } from "../planning/plan.js";
import type { Course } from "../scoring/course.js";
import type { Calm } from "./calm.js";
import { CounterLayout } from "./counters.js";
import { Fork, NO_CLASS } from "./fork.js";
import { Launcher } from "./launcher.js";
import type { Outlook } from "./outlook.js";
import { Roulette } from "./roulette.js";
import { repairWorthTilting, tiltRepair } from "./tilt.js";

/** In the first pilot, each path aims at this many branches. */
const SCOUTING_BRANCHES = 1.5;
/** And lowers its parent's target by no more than this factor to get them. */
const SCOUTING_REACH = 3;
const MOST_BRANCHES = 256;
const MOST_DEPTH = 800;

/** The weighted paths of the guided sampler. They branch further, have their repairs tilted, and face roulette. */
export class Branches {
  readonly counters: Float64Array;
  readonly layout: CounterLayout;
  private readonly engine: Engine;
  private readonly state: State;
  private readonly launcher: Launcher;
  private readonly roulette: Roulette;
  private readonly forks: Fork[] = [];
  private readonly shortestWork: number;
  private costAtStart = 0;
  /** The deepest that this replication has branched. */
  private deepest = 0;

  constructor(
    private readonly course: Course,
    private readonly settings: GuidedSettings,
    private readonly outlook: Outlook,
    private readonly calm: Calm,
  ) {
    this.engine = course.engine;
    this.state = course.state;
    this.launcher = new Launcher(
      this.state,
      this.outlook,
      this.engine.random,
      settings.exploration,
      settings.target === 0 ? SCOUTING_BRANCHES : MOST_BRANCHES,
    );
    this.roulette = new Roulette(this.engine.random, settings.leastSurvival);
    this.layout = new CounterLayout(this.outlook.corrections, this.state.groups.length);
    this.counters = new Float64Array(this.layout.size);
    this.shortestWork = this.state.groups.reduce(
      (least, { repair, switchover }) => Math.min(least, repair?.mean ?? Infinity, switchover?.mean ?? Infinity),
      Infinity,
    );
  }

  /** Call at the start of a replication. */
  begin(): void {
    this.costAtStart = this.outlook.cost;
    this.forkAt(0).phase = this.engine.random.uniform();
    this.forkAt(0).target = 0;
    this.deepest = 0;
  }

  /** Follows one branch from the present state, and comes back to it. */
  followFromHere(weight: number): void {
    const { horizon } = this.course;
    this.openBranches();
    this.follow(1, weight, this.settings.target);
    this.closeBranches(horizon);
  }

  /** Follows the branches that leave a calm system from now until `end`. */
  launchFromCalm(end: number, weight: number): void {
    const { course, outlook, state } = this;
    const fork = this.forkAt(0);
    const span = end - state.time;
    outlook.surveyCalm(span, course.plan.episode.kind === "mission" ? course.horizon - state.time : Infinity);
    fork.weight = weight;
    fork.target = this.settings.target || (weight * this.launcher.worthOfCalm(span)) / SCOUTING_BRANCHES || Infinity;
    this.launcher.launch(fork, span, true);
    this.runBranches(0);
  }

  /** Follows a branch to its end. */
  private follow(depth: number, startWeight: number, startTarget: number): void {
    const { course, engine, state, outlook } = this;
    const fork = this.forkAt(depth);
    fork.weight = startWeight;
    fork.target = startTarget;
    if (depth > this.deepest) {
      fork.phase = engine.random.uniform();
      this.deepest = depth;
    }
    while (this.settings.isRestless || !this.calm.holds) {
      if ((state.isDown && outlook.goal !== "downAtHorizon") || this.isOverAllowance() || depth >= MOST_DEPTH) {
        engine.lastRepairStarted = NO_UNIT;
        if (!course.step(fork.weight)) return;
        continue;
      }
      if (!this.surveyAndSurvive(fork, depth)) return;
      const lastingWorth = outlook.worth - outlook.passingWorth;
      engine.lookAhead();
      const end = this.endOfSpan();
      this.launcher.launch(fork, end - state.time, false);
      this.runBranches(depth);
      if (this.settings.target === 0) fork.target *= 1 + fork.count;
      if (end < Math.min(engine.nextTime, course.horizon)) course.wait(end, fork.weight);
      else if (!course.runToNextEvent(fork.weight)) return;
      else if (course.lastFailed !== NO_UNIT && fork.isSteered[course.lastFailed]) return;
      else if (!course.arrive(fork.weight)) return;
      else if (course.lastFailed === NO_UNIT && !state.isDown && !this.roulette.sparesEarly(fork, lastingWorth)) return;
    }
  }

  /** Brings the outlook up to date, tilting a repair that has just begun. Returns false if roulette ends the path. */
  private surveyAndSurvive(fork: Fork, depth: number): boolean {
    const { outlook, engine } = this;
    const aftermath = this.settings.isRestless ? Infinity : this.calm.lastingChange();
    const undecided = repairWorthTilting(this.course);
    engine.lastRepairStarted = NO_UNIT;
    outlook.surveyBusy(undecided, aftermath);
    if (this.settings.target === 0) {
      const least = fork.target || this.forks[depth - 1].target / SCOUTING_REACH;
      fork.target = Math.max(least, (fork.weight * outlook.worth) / SCOUTING_BRANCHES) || Infinity;
    }

    if (!this.roulette.spares(fork, outlook.worth)) return false;
    if (undecided === NO_UNIT) return true;
    fork.weight *= tiltRepair(this.course, outlook, undecided);
    outlook.surveyBusy(NO_UNIT, aftermath);
    return this.roulette.spares(fork, outlook.worth);
  }

  private runBranches(depth: number): void {
    const { course, engine, state, counters, layout } = this;
    const fork = this.forks[depth];
    if (fork.count === 0) return;
    const { horizon, board } = course;
    this.openBranches();
    for (let i = 0; i < fork.count; i++) {
      const { unit, time, isCovered, weight, forecast, entry } = fork.branches[i];
      const scoreBefore = board.total;
      course.wait(time, 0);
      // The branch's weight depends on when its parent's span ended, so its own future must not.
      engine.hazards.forgetNextFailure(course.plan.episode.kind === "mission" ? horizon : Infinity);
      // With no horizon and no work under way the clock is free to restart, so short repairs are not rounded off.
      if (depth === 0 && course.horizon === Infinity) state.time = 0;
      engine.lastRepairStarted = NO_UNIT;
      engine.fail(unit, isCovered);
      if (course.arrive(weight)) this.follow(depth + 1, weight, this.settings.target);
      engine.history.rewind();
      const score = board.total - scoreBefore;
      if (entry !== NO_CLASS)
        this.outlook.corrections.record(counters, entry, forecast / fork.target, score / fork.target);
      if (depth > 0) continue;
      counters[layout.calmWeight(state.groupOf[unit].index)] += weight;
      counters[layout.calmScore(state.groupOf[unit].index)] += score;
    }
    this.closeBranches(horizon);
  }

  /** A branch belongs to the stretch of the long run in which it left, even if it ends after that. */
  private openBranches(): void {
    this.engine.history.mark();
    if (this.course.plan.episode.kind === "stretch" && !this.settings.isRestless) this.course.horizon = Infinity;
  }

  private closeBranches(horizon: number): void {
    this.course.horizon = horizon;
    this.engine.history.release();
    this.engine.lookAhead();
  }

  /** The next natural event or the horizon. When only the horizon counts, it is neared in halves. */
  endOfSpan(): number {
    const { horizon } = this.course;
    const timeLeft = horizon - this.state.time;
    const isHalved = this.outlook.goal === "downAtHorizon" && timeLeft > this.shortestWork;
    return Math.min(this.engine.nextTime, isHalved ? horizon - timeLeft / 2 : horizon);
  }

  private isOverAllowance(): boolean {
    const isOver = this.outlook.cost - this.costAtStart > this.settings.allowance;
    if (isOver) this.counters[this.layout.overruns]++;
    return isOver;
  }

  private forkAt(depth: number): Fork {
    this.forks[depth] ??= new Fork(this.state.model.unitCount);
    return this.forks[depth];
  }
}
