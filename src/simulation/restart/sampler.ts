import type { Engine } from "../engine/engine.js";
import { LifeLottery, WorkLottery } from "../engine/redraw.js";
import type { RestartSettings } from "../planning/plan.js";
import type { Sampler } from "../sampler.js";
import type { Replication } from "../scoring/replication.js";
import { Distance } from "../structure/distance.js";

/** In plain events: setting up a retrial, redrawing one repair for it, and readying one ageing unit for a set of them. */
const COST_OF_RETRIAL = 1 / 2;
const COST_OF_REPAIR = 3 / 2;
const COST_OF_UNIT = 13 / 64;
/** Retrials get the failures of ageing units for this many mean repairs ahead. Few live longer, and those redraw. */
const REPAIRS_AHEAD = 8;

/**
 * RESTART (Villén-Altamirano, 2010). A path that crosses threshold i upwards is tried R_i times from there. The
 * retrials end when they fall back below it, and only the path that crossed goes on. The importance function is
 * cl − oc(t): the size of the smallest cut set, less the fewest units that still work in any.
 *
 * `counters[i]` is the number of times that threshold i was crossed upwards.
 */
export class RestartSampler implements Sampler {
  overhead = 0;
  readonly counters: Float64Array;
  private readonly engine: Engine;
  private readonly distance: Distance;
  /** How many thresholds a state is at or above, by its distance from failure. */
  private readonly levelAt: Int32Array;
  private readonly retrials: Int32Array;
  /** A path's weight, by its level. */
  private readonly weights: Float64Array;
  private readonly lifeLotteries: LifeLottery[];
  private readonly workLottery: WorkLottery;
  private readonly ageingUnits: number;
  private readonly lookAhead: number;
  private mainLevel = 0;

  constructor(
    private readonly replication: Replication,
    { thresholds, retrials }: RestartSettings,
  ) {
    const { engine, state } = replication;
    this.engine = engine;
    this.distance = new Distance(state);
    const smallestCut = Math.min(this.distance.now(), state.model.unitCount);
    this.levelAt = Int32Array.from(
      { length: smallestCut + 1 },
      (_, distance) => thresholds.filter((at) => at <= smallestCut - distance).length,
    );
    this.retrials = Int32Array.from(retrials);
    this.weights = new Float64Array(retrials.length + 1).fill(1);
    for (const [level, count] of retrials.entries()) this.weights[level + 1] = this.weights[level] / count;
    this.counters = new Float64Array(thresholds.length);
    this.lifeLotteries = thresholds.map(() => new LifeLottery(engine));
    this.workLottery = new WorkLottery(engine);
    this.ageingUnits = state.groups.reduce((sum, { ages, spec }) => sum + (ages ? spec.count : 0), 0);
    this.lookAhead = state.groups.reduce(
      (most, { repair }) => Math.max(most, REPAIRS_AHEAD * (repair?.mean ?? Infinity)),
      0,
    );
  }

  begin(): boolean {
    if (!this.replication.begin()) return false;
    this.mainLevel = this.climb(0, this.level());
    return true;
  }

  proceed(): boolean {
    if (!this.replication.step(this.weights[this.mainLevel])) return false;
    this.mainLevel = this.climb(this.mainLevel, this.level());
    return true;
  }

  private level(): number {
    this.overhead += this.distance.cost;
    const distance = this.distance.now();
    return distance < this.levelAt.length ? this.levelAt[distance] : 0;
  }

  /** Makes the retrials of each threshold that a path has crossed upwards, and returns its new level. */
  private climb(from: number, to: number): number {
    for (let level = from + 1; level <= to; level++) this.split(level, to);
    return to;
  }

  private split(level: number, reached: number): void {
    const { engine, replication } = this;
    const { history, state } = engine;
    const retrials = this.retrials[level - 1] - 1;
    if (state.time >= replication.board.from) this.counters[level - 1]++;
    if (retrials === 0) return;
    const lives = this.lifeLotteries[level - 1];
    // Every retrial draws all clocks anew, given the ages, so that it shares nothing more with the others.
    history.mark();
    if (this.ageingUnits > 0) lives.prepare(Math.min(this.lookAhead, 1.001 * (replication.horizon - state.time)));
    history.mark();
    for (let retrial = 0; retrial < retrials; retrial++) {
      if (this.ageingUnits > 0) lives.draw();
      this.workLottery.draw();
      engine.hazards.redrawPool();
      this.runRetrial(level, reached);
      history.rewind();
    }
    history.release();
    history.release();
    this.overhead += (COST_OF_RETRIAL + COST_OF_REPAIR * state.work.size) * retrials + COST_OF_UNIT * this.ageingUnits;
  }

  private runRetrial(own: number, reached: number): void {
    let level = this.climb(own, reached);
    while (this.replication.step(this.weights[level])) {
      const next = this.level();
      if (next < own) return;
      level = this.climb(level, next);
    }
  }
}
