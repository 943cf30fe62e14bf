import type { Engine } from "../engine/engine.js";
import { WAITING } from "../engine/state.js";

/** Plain events that cost about as much as looking at one unit's hazard. */
export const COST_OF_UNIT = 13 / 64;

/**
 * The first failure among all units within a span, given that there is one. It is the pooled failure that is forced:
 * forcing each unit's own life, and weighting by the pooled chance, would be biased when several work at once.
 */
export class FirstFailure {
  /** The result of `draw`. */
  unit = 0;
  wait = 0;
  private readonly exposures: Float64Array;
  private total = 0;

  constructor(private readonly engine: Engine) {
    this.exposures = new Float64Array(engine.model.unitCount);
  }

  /** The units' summed cumulative hazard over a span, which the next `draw` then uses. */
  measure(span: number): number {
    const { state } = this.engine;
    this.total = 0;
    for (let unit = 0; unit < this.exposures.length; unit++) {
      this.exposures[unit] = state.status[unit] >= WAITING ? 0 : state.exposureOf(unit, span);
      this.total += this.exposures[unit];
    }
    return this.total;
  }

  /** Exact for any hazards: the first unit in the list to fail is forced to, and those after it are left to chance. */
  draw(span: number): void {
    const { state, random } = this.engine;
    let point = forcedExposure(this.total, random.uniform());
    this.wait = Infinity;
    for (let unit = 0; unit < this.exposures.length; unit++) {
      const exposure = this.exposures[unit];
      if (exposure === 0) continue;
      // Until one has failed, any unit may be the last that can, which rounding might otherwise pass by.
      if (this.wait === Infinity) this.unit = unit;
      if (point > exposure) {
        point -= exposure;
        continue;
      }
      const wait = state.durationOf(unit, point);
      if (wait < this.wait) {
        this.wait = wait;
        this.unit = unit;
      }
      point = random.exponential();
    }
    this.wait = Math.min(this.wait, span);
  }
}

/** The chance of at least one event, from a cumulative hazard. */
export function chanceOfAny(exposure: number): number {
  return -Math.expm1(-exposure);
}

/** A standard exponential, given that it is below `limit`. */
export function forcedExposure(limit: number, uniform: number): number {
  return -Math.log1p(-uniform * chanceOfAny(limit));
}
