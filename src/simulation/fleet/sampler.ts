import { type Engine, NO_UNIT } from "../engine/engine.js";
import { WorkLottery } from "../engine/redraw.js";
import type { State } from "../engine/state.js";
import type { TwistingSettings } from "../planning/plan.js";
import type { Sampler } from "../sampler.js";
import type { Replication } from "../scoring/replication.js";
import { Distance } from "../structure/distance.js";

/** The weight window, for a path's weight times its importance. */
const WINDOW = { least: 0.3, most: 2.5 };
const NEVER = Number.MAX_VALUE;
const MOST_COPIES = 20;
const MOST_DEPTH = 500;
/** In plain events: the upkeep of a weighted step, and of a copy. */
const COST_OF_STEP = 1;
const COST_OF_COPY = 1;

// The counters. Of the nominal path: its steps, the pool's rate at each, the pool's picks, and the failures among them.
export const [STEPS, POOL_RATES, PICKS, FAILURES] = [0, 1, 2, 3];
// And at each level: the nominal path's upward crossings, and the weighted paths' first passages, in number and in weight.
export const [CROSSINGS, PASSAGES, WEIGHTED_PASSAGES] = [4, 5, 6];
export const PER_LEVEL = 3;

/**
 * Exponential twisting within a weight window, for fleets: see docs/methods.md. A nominal path follows the model's own
 * laws. Each time it climbs to the base level, weighted paths take over that excursion, until they fall below it again.
 */
export class TwistingSampler implements Sampler {
  overhead = 0;
  readonly counters: Float64Array;
  private readonly engine: Engine;
  private readonly state: State;
  private readonly distance: Distance;
  private readonly top: number;
  private readonly workLottery: WorkLottery;
  /** Earlier excursions are over before anything is scored, so the nominal path keeps them. */
  private readonly takesOverFrom: number;
  private level = 0;
  private isTakenOver = false;
  private effortAtStart = 0;

  constructor(
    private readonly replication: Replication,
    private readonly settings: TwistingSettings,
  ) {
    const { engine, state, plan, board } = replication;
    this.engine = engine;
    this.state = state;
    this.distance = new Distance(state);
    this.top = settings.factors.length - 1;
    this.workLottery = new WorkLottery(engine);
    this.counters = new Float64Array(CROSSINGS + PER_LEVEL * (this.top + 1));
    this.takesOverFrom =
      board.goal === "downAtHorizon" && plan.episode.kind === "mission" ? plan.episode.times[0] - settings.runUp : 0;
    engine.hazards.startThinning();
  }

  begin(): boolean {
    if (!this.replication.begin()) return false;
    this.effortAtStart = this.engine.events;
    this.level = this.levelNow();
    // An excursion that is under way when a stretch begins belongs to the stretch before.
    this.isTakenOver = this.level >= this.settings.base && this.replication.plan.episode.kind === "stretch";
    return true;
  }

  /** One step of the nominal path. */
  proceed(): boolean {
    const { replication, engine, settings, counters, level } = this;
    const weight = this.isTakenOver ? 0 : 1;
    engine.lookAhead();
    const { isPoolNext } = engine;
    counters[STEPS]++;
    counters[POOL_RATES] += this.state.rates.total;
    if (!replication.runToNextEvent(weight)) return false;
    counters[PICKS] += +isPoolNext;
    counters[FAILURES] += +(isPoolNext && replication.lastFailed !== NO_UNIT);
    if (!replication.arrive(weight)) return false;
    this.level = this.levelNow();
    if (this.level < settings.base) this.isTakenOver = false;
    if (this.level <= level) return true;
    counters[PER_LEVEL * this.level + CROSSINGS]++;
    if (level >= settings.base || this.level < settings.base || this.state.time < this.takesOverFrom) return true;
    this.isTakenOver = true;
    const { horizon } = replication;
    if (replication.plan.episode.kind === "stretch") replication.horizon = Infinity;
    this.engine.history.mark();
    const { work } = this.state;
    for (const unit of settings.repairRate > 0 ? work.units.slice(0, work.size) : []) engine.scheduleWork(unit, NEVER);
    this.follow(1, level, 0);
    this.engine.history.release();
    replication.horizon = horizon;
    return true;
  }

  /** Follows a path that has been no higher than `highest`, and its copies, to the end of the excursion. */
  private follow(startWeight: number, highestSoFar: number, depth: number): void {
    const { engine, settings, counters } = this;
    let [weight, highest] = [startWeight, highestSoFar];
    for (let level = this.levelNow(); level >= settings.base; level = this.levelNow()) {
      for (; highest < level; highest++) {
        counters[PER_LEVEL * (highest + 1) + PASSAGES]++;
        counters[PER_LEVEL * (highest + 1) + WEIGHTED_PASSAGES] += weight;
      }
      if (level > settings.frontier) return;
      const importance = weight * settings.importance[level];
      if (importance < WINDOW.least) {
        if (engine.random.uniform() >= importance) return;
        weight /= importance;
      } else if (
        importance > WINDOW.most &&
        depth < MOST_DEPTH &&
        engine.events - this.effortAtStart < settings.allowance
      ) {
        const copies = Math.min(MOST_COPIES, Math.round(importance));
        weight /= copies;
        this.split(copies - 1, weight, highest, depth + 1);
      }
      weight = this.twistedStep(weight, level, highest < this.top, highest);
      if (weight === 0) return;
    }
  }

  private split(copies: number, weight: number, highest: number, depth: number): void {
    const { history } = this.engine;
    history.mark();
    for (let copy = 0; copy < copies; copy++) {
      if (this.settings.repairRate === 0) this.workLottery.draw();
      this.follow(weight, highest, depth);
      history.rewind();
    }
    history.release();
    this.overhead += COST_OF_COPY * copies;
  }

  /** Returns the path's weight after its next event, or 0 if it has ended. Only a path that has not yet failed is twisted. */
  private twistedStep(weight: number, level: number, isClimbing: boolean, highest: number): number {
    const { engine, state, replication, settings } = this;
    const factor = isClimbing && !state.isDown ? settings.factors[level] : 1;
    // The pool's picks come faster by as much as the failures among them should, and more of them are failures.
    const speed = 1 + (factor - 1) * settings.failureShare;
    const { time, rates } = state;
    const { total } = rates;
    this.overhead += COST_OF_STEP;
    state.poolExposure = engine.random.exponential() / speed;
    engine.lastRepairStarted = NO_UNIT;
    const repairRate = settings.repairRate * state.work.size;
    const slowing = factor === 1 ? 1 : settings.factors[Math.max(settings.base, level - 1)];
    const next = repairRate > 0 ? state.work.units[engine.random.below(state.work.size)] : NO_UNIT;
    const ends = time + (engine.random.exponential() * slowing) / repairRate;
    engine.lookAhead();
    const isRepair = ends < engine.nextTime;
    if (isRepair) {
      engine.scheduleWork(next, ends);
      engine.lookAhead();
    }
    const isPick = engine.isPoolNext;
    engine.hazards.startTwist(factor);
    const goesOn = replication.runToNextEvent(weight);
    let ratio = engine.hazards.endTwist();
    if (!goesOn) return 0;
    if (factor !== 1)
      ratio *=
        Math.exp(((speed - 1) * total + (1 / slowing - 1) * repairRate) * (state.time - time)) *
        (isPick ? 1 / speed : isRepair ? slowing : 1);
    if (!replication.arrive(weight * ratio)) {
      this.notePassageToTop(weight * ratio, highest);
      return 0;
    }
    if (settings.repairRate > 0 && engine.lastRepairStarted !== NO_UNIT)
      engine.scheduleWork(engine.lastRepairStarted, NEVER);
    return weight * ratio;
  }

  private levelNow(): number {
    this.overhead += this.distance.cost;
    return Math.max(0, this.top - this.distance.now());
  }

  private notePassageToTop(weight: number, highest: number): void {
    const { top } = this;
    if (highest === top || this.levelNow() < top) return;
    this.counters[PER_LEVEL * top + PASSAGES]++;
    this.counters[PER_LEVEL * top + WEIGHTED_PASSAGES] += weight;
  }
}
