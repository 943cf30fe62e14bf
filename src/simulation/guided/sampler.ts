import type { Law } from "../../distributions/types.js";
import type { Course } from "../course.js";
import { type Engine, NO_UNIT } from "../engine/engine.js";
import { IN_REPAIR, type State } from "../engine/state.js";
import type { GuidedSettings } from "../plan.js";
import type { Sampler } from "../sampler.js";
import { Calm } from "./calm.js";
import { CounterLayout } from "./counters.js";
import { Fork, Launcher, NO_CLASS } from "./launcher.js";
import { Outlook } from "./outlook.js";
import { drawStaticUnitsTowardsFailure } from "./static-start.js";

/** A path is safe from roulette until it is worth less than the target over this. */
const LENIENCE = 3;

const MOST_TILTED_SHARE = 0.85;
/** In the first pilot, each path aims at this many branches. */
const SCOUTING_BRANCHES = 1.5;
/** And lowers its parent's target by no more than this factor to get them. */
const SCOUTING_REACH = 3;
const MOST_BRANCHES = 256;
const MOST_DEPTH = 800;

/**
 * Our own rare-event sampler: see docs/methods.md. A natural path, the trunk, runs through the replication and scores
 * nothing. From its calm spells branches leave with a failure; they branch further, have their repairs tilted and face
 * roulette, all so that each is worth about the same by the outlook's forecast, and they end when calm returns.
 */
export class GuidedSampler implements Sampler {
  readonly counters: Float64Array;
  private readonly engine: Engine;
  private readonly state: State;
  private readonly calm: Calm;
  private readonly outlook: Outlook;
  private readonly launcher: Launcher;
  private readonly layout: CounterLayout;
  private readonly forks: Fork[] = [];
  private readonly shortestWork: number;
  private trunkWeight = 1;

  private isFirstSpell = true;
  private costAtStart = 0;

  constructor(
    private readonly course: Course,
    private readonly settings: GuidedSettings,
  ) {
    this.engine = course.engine;
    this.state = course.state;
    this.calm = new Calm(this.state);
    this.outlook = new Outlook(course, settings);
    this.launcher = new Launcher(
      this.state,
      this.outlook,
      this.engine.random,
      settings.exploration,
      settings.target === 0 ? SCOUTING_BRANCHES : MOST_BRANCHES,
    );
    this.layout = new CounterLayout(this.outlook.corrections, this.state.fleets.length);
    this.counters = new Float64Array(this.layout.size);
    this.shortestWork = this.state.fleets.reduce(
      (least, { repair, switchover }) => Math.min(least, repair?.mean ?? Infinity, switchover?.mean ?? Infinity),
      Infinity,
    );
  }

  get overhead(): number {
    return this.outlook.cost;
  }

  begin(): boolean {
    const { course, state } = this;
    course.prepare();
    const hasStaticUnits = course.staticFleets.length > 0;
    this.trunkWeight = hasStaticUnits ? drawStaticUnitsTowardsFailure(course, this.outlook) : 1;
    this.calm.begin();
    this.isFirstSpell = true;
    this.costAtStart = this.outlook.cost;
    this.forkAt(0).phase = this.engine.random.uniform();
    this.forkAt(0).target = 0;
    if (!course.depart(this.trunkWeight) || state.time > course.horizon) return false;
    if (!this.settings.isRestless) return true;
    this.engine.lastRepairStarted = NO_UNIT;
    this.follow(1, this.trunkWeight, this.settings.target);
    return false;
  }

  /** One step of the trunk. */
  proceed(): boolean {
    const { course, engine, state, trunkWeight } = this;
    if (!this.calm.holds) return course.step(0) && !this.calm.isLostForGood;
    engine.lookAhead();
    const end = this.endOfSpan();
    const isVisited = this.isFirstSpell || (this.outlook.goal === "downAtHorizon" && this.isNearHorizon());
    const visitShare = isVisited ? 1 : this.settings.visitShare;
    this.isFirstSpell = false;
    this.counters[this.layout.calmSpells]++;
    if (end > state.time && end < Infinity && engine.random.uniform() < visitShare)
      this.launchFromCalm(end, trunkWeight / visitShare);
    if (end < Math.min(engine.nextTime, course.horizon)) {
      course.wait(end, trunkWeight);
      return true;
    }
    if (!course.runToNextEvent(trunkWeight)) return false;
    // A fixed life has no hazard to steer, so the trunk's own failure must serve as the branch.
    const isBranch = course.lastFailed !== NO_UNIT && state.fleetOf[course.lastFailed].hasFixedLife;
    if (!course.arrive(isBranch ? trunkWeight : 0)) return false;
    if (isBranch) {
      const { horizon } = course;
      this.openBranches();
      this.follow(1, trunkWeight, this.settings.target);
      this.closeBranches(horizon);
    }
    return true;
  }

  private launchFromCalm(end: number, weight: number): void {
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
    fork.phase = engine.random.uniform();
    while (this.settings.isRestless || !this.calm.holds) {
      if ((state.isDown && outlook.goal !== "downAtHorizon") || this.isOverAllowance() || depth >= MOST_DEPTH) {
        engine.lastRepairStarted = NO_UNIT;
        if (!course.step(fork.weight)) return;
        continue;
      }
      if (!this.surveyAndSurvive(fork, depth)) return;
      engine.lookAhead();
      const end = this.endOfSpan();
      this.launcher.launch(fork, end - state.time, false);
      this.runBranches(depth);
      if (this.settings.target === 0) fork.target *= 1 + fork.count;
      if (end < Math.min(engine.nextTime, course.horizon)) course.wait(end, fork.weight);
      else if (!course.runToNextEvent(fork.weight)) return;
      else if (course.lastFailed !== NO_UNIT && fork.isSteered[course.lastFailed]) return;
      else if (!course.arrive(fork.weight)) return;
    }
  }

  /** Brings the outlook up to date, tilting a repair that has just begun. Returns false if roulette ends the path. */
  private surveyAndSurvive(fork: Fork, depth: number): boolean {
    const { outlook, engine } = this;
    const aftermath = this.settings.isRestless ? Infinity : this.calm.lastingChange();
    const undecided = this.repairWorthTilting();
    engine.lastRepairStarted = NO_UNIT;
    outlook.surveyBusy(undecided, aftermath);
    if (this.settings.target === 0) {
      const least = fork.target || this.forks[depth - 1].target / SCOUTING_REACH;
      fork.target = Math.max(least, (fork.weight * outlook.worth) / SCOUTING_BRANCHES) || Infinity;
    }
    if (!this.survivesRoulette(fork)) return false;
    if (undecided === NO_UNIT) return true;
    fork.weight *= this.tiltRepair(undecided);
    outlook.surveyBusy(NO_UNIT, aftermath);
    return this.survivesRoulette(fork);
  }

  private repairWorthTilting(): number {
    const { state, course } = this;
    const unit = this.engine.lastRepairStarted;
    if (unit === NO_UNIT || state.status[unit] !== IN_REPAIR || state.workStarted[unit] !== state.time) return NO_UNIT;
    const { group, repair } = state.fleetOf[unit];
    const isLikelyToOutlast = repair && repair.mean > 2 * (course.horizon - state.time);
    return group.repair?.family === "fixed" || isLikelyToOutlast ? NO_UNIT : unit;
  }

  /** Redraws a repair's length, in proportion to what the outlook makes of it. Returns the likelihood ratio. */
  private tiltRepair(unit: number): number {
    const { outlook, state, engine } = this;
    const strata = outlook.holds.strata[state.fleetOf[unit].index];
    let worth = 0;
    let growth = 0;
    for (let j = 0; j < outlook.count && outlook.scenarios[j].leastHold <= outlook.holds.lasts[unit]; j++) {
      worth = outlook.worthOf(outlook.scenarios[j]);
      growth = outlook.scenarios[j].growth;
    }
    if (!strata || !(worth > 0)) return 1;
    const share = MOST_TILTED_SHARE * Math.sqrt(worth / outlook.worth);
    const timeLeft = this.course.horizon - state.time;
    const length = strata.draw(engine.random, share, growth, timeLeft, outlook.goal === "downAtHorizon");
    engine.scheduleWork(unit, state.time + length);
    return strata.ratio;
  }

  private survivesRoulette(fork: Fork): boolean {
    const survival = Math.max(this.settings.leastSurvival, (LENIENCE * fork.weight * this.outlook.worth) / fork.target);
    if (survival >= 1) return true;
    fork.weight /= survival;
    return this.engine.random.uniform() < survival;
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
      engine.forgetNextFailure(course.plan.episode.kind === "mission" ? horizon : Infinity);
      // With no horizon and no work under way the clock is free to restart, which keeps short repairs from being rounded off.
      if (depth === 0 && course.horizon === Infinity) state.time = 0;
      engine.lastRepairStarted = NO_UNIT;
      engine.fail(unit, isCovered);
      if (course.arrive(weight)) this.follow(depth + 1, weight, this.settings.target);
      engine.history.rewind();
      const score = board.total - scoreBefore;
      if (entry !== NO_CLASS)
        this.outlook.corrections.record(counters, entry, forecast / fork.target, score / fork.target);
      if (depth > 0) continue;
      counters[layout.calmWeight(state.fleetOf[unit].index)] += weight;
      counters[layout.calmScore(state.fleetOf[unit].index)] += score;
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
  private endOfSpan(): number {
    const { horizon } = this.course;
    const timeLeft = horizon - this.state.time;
    const isHalved = this.outlook.goal === "downAtHorizon" && timeLeft > this.shortestWork;
    return Math.min(this.engine.nextTime, isHalved ? horizon - timeLeft / 2 : horizon);
  }

  private isNearHorizon(): boolean {
    const timeLeft = this.course.horizon - this.state.time;
    const mayLast = (law: Law | undefined): boolean => law !== undefined && law.survival(timeLeft / 2) > 1e-9;
    return this.state.fleets.some(({ repair, switchover }) => mayLast(repair) || mayLast(switchover));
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
