import type { Engine } from "./engine.js";
import { FixedOdds } from "./fixed-odds.js";
import { WAITING } from "./state.js";

const MOST_IN_A_ROW = 128;
const UNKNOWN = -1;

/**
 * In a reliable system most failures are lone: the unit is repaired before another fails, and the system stays up. If
 * no unit ages or stands by, that leaves no trace but the time it took. So its times are drawn as usual, and the state is left alone.
 */
export class LoneFailures {
  /** By unit: the summed rate of the others while it alone is down. Infinity if its failure always leaves a trace. */
  private readonly ratesWithout: Float64Array;

  private readonly odds: FixedOdds;

  /** Every unit must be up. */
  constructor(private readonly engine: Engine) {
    this.odds = new FixedOdds(engine.state.rates.leaves.subarray(0, engine.model.unitCount));
    this.ratesWithout = new Float64Array(engine.model.unitCount).fill(UNKNOWN);
  }

  static applyTo({ state }: Engine): boolean {
    return state.isPlain && !state.isDown && state.groups.every(({ ages, hasStandby }) => !ages && !hasStandby);
  }

  /**
   * Call when every unit is up and one is about to fail. Lets lone failures pass, up to the horizon at most, and returns
   * the unit that is about to fail after them.
   */
  pass(horizon: number): number {
    const { engine, odds, ratesWithout } = this;
    const { state, random, repairs } = engine;
    const meanWait = 1 / state.rates.total;
    let { time } = state;
    for (let passed = 0; ; passed++) {
      const unit = odds.pick(random);
      if (ratesWithout[unit] === UNKNOWN) this.measure(unit);
      const supply = repairs[state.groupOf[unit].index];
      const repair = supply.samples[supply.peek()];
      const exposure = random.exponential();
      const exposureLeft = exposure - repair * ratesWithout[unit];
      const nextFailure = time + repair + exposureLeft * meanWait;
      if (!(exposureLeft > 0 && nextFailure <= horizon && passed < MOST_IN_A_ROW)) {
        engine.events += 2 * passed;
        engine.advanceTo(time);
        state.poolExposure = exposure;
        return unit;
      }
      supply.take();
      time = nextFailure;
    }
  }

  private measure(unit: number): void {
    const { state, history, hazards } = this.engine;
    const group = state.groupOf[unit];
    history.mark();
    hazards.move(unit, WAITING);
    hazards.spreadLoad(unit, group);
    const leavesTrace = state.isDown || !group.repair || !group.isAlwaysCovered;
    this.ratesWithout[unit] = leavesTrace ? Infinity : state.rates.total;
    history.release();
  }
}
