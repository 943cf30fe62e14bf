import type { Law } from "../../distributions/types.js";
import type { Engine } from "./engine.js";
import { REPLACING, type State, SWITCHING } from "./state.js";

/** A unit with more exposure than this is all but sure to fail, and is drawn on its own. */
const LONGEST_SEGMENT = 8;

/**
 * Draws the failures of ageing units in the near future, again and again from one state, at a cost that follows the
 * number that fail and not the number of units. Their exposures are laid end to end, and a Poisson stream of rate 1
 * along that line marks who fails, and when.
 */
export class LifeLottery {
  private readonly units: Int32Array;
  private readonly segmentEnds: Float64Array;
  private readonly sureUnits: Int32Array;
  private count = 0;
  private sureCount = 0;
  private duration = 0;

  constructor(private readonly engine: Engine) {
    const { unitCount } = engine.model;
    this.units = new Int32Array(unitCount);
    this.segmentEnds = new Float64Array(unitCount);
    this.sureUnits = new Int32Array(unitCount);
  }

  /** Forgets the lives that were drawn, and gets ready to draw those that end within `duration` of operating time. */
  prepare(duration: number): void {
    const { state, history } = this.engine;
    while (state.lives.size > 0) {
      const unit = state.lives.units[state.lives.size - 1];
      history.protect(unit);
      state.lives.remove(unit);
    }
    this.duration = duration;
    this.count = 0;
    this.sureCount = 0;
    let total = 0;
    for (const group of state.groups) {
      for (let unit = group.first; group.ages && unit < group.end; unit++) {
        const exposure = state.exposureOf(unit, duration);
        if (exposure > LONGEST_SEGMENT) this.sureUnits[this.sureCount++] = unit;
        else if (exposure > 0) {
          total += exposure;
          this.units[this.count] = unit;
          this.segmentEnds[this.count++] = total;
        }
      }
    }
  }

  /** The state must be as `prepare` left it. */
  draw(): void {
    const { count, segmentEnds } = this;
    const { state, random } = this.engine;
    state.livesKnownUntil = state.operatingTime + this.duration;
    for (let i = 0; i < this.sureCount; i++) this.schedule(this.sureUnits[i], random.exponential());
    if (count === 0) return;
    let segment = 0;
    for (let point = random.exponential(); point < segmentEnds[count - 1]; segment++) {
      for (let last = count - 1; segment < last; ) {
        const middle = (segment + last) >> 1;
        if (segmentEnds[middle] > point) last = middle;
        else segment = middle + 1;
      }
      this.schedule(this.units[segment], point - (segment > 0 ? segmentEnds[segment - 1] : 0));
      point = segmentEnds[segment] + random.exponential();
    }
  }

  private schedule(unit: number, exposure: number): void {
    const { state, history } = this.engine;
    history.protect(unit);
    state.lives.set(unit, state.operatingTime + state.durationOf(unit, exposure));
  }
}

/** Draws the end of every repair and switch-over anew, given how long each has lasted. */
export class WorkLottery {
  private readonly units: Int32Array;

  constructor(private readonly engine: Engine) {
    this.units = new Int32Array(engine.model.unitCount);
  }

  draw(): void {
    const { engine, units } = this;
    const { state } = engine;
    const { size } = state.work;
    for (let slot = 0; slot < size; slot++) units[slot] = state.work.units[slot];
    for (let slot = 0; slot < size; slot++) {
      const unit = units[slot];
      const law = lawOfWork(state, unit);
      const elapsed = state.time - state.workStarted[unit];
      const left = elapsed === 0 ? law.sample(engine.random) : law.residualLife(elapsed, engine.random.exponential());
      engine.scheduleWork(unit, state.time + left);
    }
  }
}

/** The law of the repair, replacement or switch-over that a unit is in. */
export function lawOfWork(state: State, unit: number): Law {
  const group = state.groupOf[unit];
  const status = state.status[unit];
  return (status === SWITCHING ? group.switchover : status === REPLACING ? group.replacement : group.repair) as Law;
}
