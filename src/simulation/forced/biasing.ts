import { lawOfWork } from "../engine/redraw.js";
import { isMemoryless } from "../engine/unit-group.js";
import type { Sampler } from "../sampler.js";
import type { Replication } from "../scoring/replication.js";
import { COST_OF_UNIT, chanceOfAny, FirstFailure, forcedExposure } from "./first-failure.js";

/**
 * Forced transitions with failure biasing (Lewis, Boehm, Kirsch and Kelkhoff, 1989). The next transition is forced into
 * the mission, and is made a failure with a chance of at least `biasFraction`. Hazards that change with time are
 * inverted exactly, so no fictitious self-transitions are needed. A repair or switch-over that is not exponential has
 * no rate to compete with: it keeps its drawn end, and the bias applies to the chance of a transition before that.
 */
export class BiasingSampler implements Sampler {
  overhead = 0;
  readonly counters = new Float64Array(0);
  private readonly next: FirstFailure;
  private weight = 1;
  /** The summed rate of the exponential repairs and switch-overs under way. */
  private workRate = 0;
  /** The first of the others to end. */
  private scheduledUnit = 0;
  private scheduledTime = Infinity;

  constructor(
    private readonly replication: Replication,
    private readonly biasFraction: number,
  ) {
    this.next = new FirstFailure(replication.engine);
  }

  begin(): boolean {
    this.weight = 1;
    return this.replication.begin();
  }

  proceed(): boolean {
    const { replication } = this;
    const { engine, state, horizon } = replication;
    this.sortWork();
    const span = Math.min(this.scheduledTime, horizon) - state.time;
    const failureExposure = this.next.measure(span);
    const exposure = failureExposure + this.workRate * span;
    const natural = chanceOfAny(exposure);
    const biased = natural === 0 ? 0 : this.scheduledTime > horizon ? 1 : Math.max(natural, this.biasFraction);
    this.overhead += 3 + 2 * COST_OF_UNIT * state.model.unitCount;

    if (engine.random.uniform() < biased) {
      this.weight *= natural / biased;
      this.makeTransition(span, failureExposure, natural);
    } else if (this.scheduledTime <= horizon) {
      this.weight *= Math.exp(-exposure) / (1 - biased);
      replication.wait(this.scheduledTime, this.weight);
      engine.finishWork(this.scheduledUnit);
    } else return false;
    return replication.arrive(this.weight) && this.weight > 0;
  }

  private makeTransition(span: number, failureExposure: number, chanceOfTransition: number): void {
    const { replication, next, workRate } = this;
    const { state, engine } = replication;
    const { random } = engine;
    // The time is that of a natural race between failures and work, given that one of them comes within the span.
    const hasFailure = random.uniform() * chanceOfTransition < chanceOfAny(failureExposure);
    if (hasFailure) next.draw(span);
    const workExposure = hasFailure ? random.exponential() : forcedExposure(workRate * span, random.uniform());
    const isFailureFirst = hasFailure && next.wait * workRate < workExposure;
    replication.wait(
      Math.min(state.time + (isFailureFirst ? next.wait : workExposure / workRate), replication.horizon),
      this.weight,
    );
    if (workRate === 0 || (isFailureFirst && state.groupOf[next.unit].hasFixedLife)) {
      this.fail(next.unit);
      return;
    }

    let hazard = 0;
    for (let unit = 0; unit < state.model.unitCount; unit++) hazard += state.hazardOf(unit);
    if (hazard === Infinity) {
      this.fail(next.unit);
      return;
    }
    const natural = hazard / (hazard + workRate);
    const biased = hazard === 0 ? 0 : Math.max(natural, this.biasFraction);
    if (random.uniform() < biased) {
      this.weight *= natural / biased;
      this.fail(this.pickFailure(hazard));
    } else {
      this.weight *= workRate / (hazard + workRate) / (1 - biased);
      engine.finishWork(this.pickWork());
    }
  }

  /** An uncovered fault is a failure of fault handling, and is biased too. */
  private fail(unit: number): void {
    const { engine, state } = this.replication;
    const { coverage } = state.groupOf[unit].spec;
    const biased = coverage === 1 ? 1 : Math.min(coverage, 1 - this.biasFraction / 2);
    const isCovered = engine.random.uniform() < biased;
    this.weight *= isCovered ? coverage / biased : (1 - coverage) / (1 - biased);
    engine.fail(unit, isCovered);
  }

  private sortWork(): void {
    const { state } = this.replication;
    const { work } = state;
    this.workRate = 0;
    this.scheduledTime = Infinity;
    for (let slot = 0; slot < work.size; slot++) {
      const rate = this.rateOfWork(work.units[slot]);
      this.workRate += rate;
      if (rate > 0 || work.keys[slot] >= this.scheduledTime) continue;
      this.scheduledTime = work.keys[slot];
      this.scheduledUnit = work.units[slot];
    }
  }

  /** 0 unless it is exponential. */
  private rateOfWork(unit: number): number {
    const law = lawOfWork(this.replication.state, unit);
    return isMemoryless(law) ? law.hazard(0) : 0;
  }

  private pickFailure(totalHazard: number): number {
    const { state, engine } = this.replication;
    let point = engine.random.uniform() * totalHazard;
    let picked = 0;
    for (let unit = 0; unit < state.model.unitCount && point > 0; unit++) {
      const hazard = state.hazardOf(unit);
      if (hazard > 0) picked = unit;
      point -= hazard;
    }
    return picked;
  }

  private pickWork(): number {
    const { state, engine } = this.replication;
    let point = engine.random.uniform() * this.workRate;
    let picked = 0;
    for (let slot = 0; slot < state.work.size && point > 0; slot++) {
      const rate = this.rateOfWork(state.work.units[slot]);
      if (rate > 0) picked = state.work.units[slot];
      point -= rate;
    }
    return picked;
  }
}
