import { lawOf } from "../../../distributions/law.js";
import type { Distribution, Law } from "../../../distributions/types.js";
import type { GeneratedChain } from "../generation/generate.js";

/** Far past the point at which a transition is instant, and safe from overflow. */
const MOST_INTENSITY = 1e100;
/** The share of every clock's intensity that is passed over before the first step. */
const SKIPPED = 1e-16;
const MOST_GROWTH = 1e3;

/** The hazards of a chain, on the scale of log time, where even one that is infinite at time 0 is smooth. */
export class Clocks {
  readonly count: number;
  /** The longest that any transition takes on average, roughly. */
  readonly longestWait: number;
  private readonly laws: Law[];
  private readonly ages: number[];
  /** Each clock's greatest multiplier. */
  private readonly fastest: Float64Array;

  constructor({ ageing, clock, rate }: GeneratedChain) {
    this.laws = [lawOf({ family: "exponential", rate: 1 }), ...ageing.map(({ life }) => lawOf(life as Distribution))];
    this.ages = [0, ...ageing.map(({ age }) => age)];
    this.count = this.laws.length;
    this.fastest = new Float64Array(this.count);
    this.longestWait = 0;
    for (const [edge, own] of clock.entries()) {
      this.fastest[own] = Math.max(this.fastest[own], rate[edge]);
      this.longestWait = Math.max(this.longestWait, this.laws[own].mean / rate[edge]);
    }
  }

  /** Hazard per unit of log time. For every family it grows with time. */
  intensity(clock: number, time: number): number {
    return Math.min(MOST_INTENSITY, time * this.laws[clock].hazard(this.ages[clock] + time));
  }

  /** A time before which nothing happens that matters at `time` or later; 0 if even the least number is too late. */
  startFor(time: number): number {
    let busy = time;
    while (busy > 0 && this.fastest.some((rate, clock) => rate * this.intensity(clock, busy) > 1)) busy /= 2;
    const matters = (start: number) =>
      this.fastest.some((_, clock) => this.intensity(clock, start) > SKIPPED * this.intensity(clock, busy));
    let start = busy / 2;
    while (start > 1e-300 && matters(start)) start /= 2;
    return start > 1e-300 ? start : 0;
  }

  /** Whether a hazard leaps into importance between two times, so that a step could miss when it did. */
  leaps(from: number, to: number): boolean {
    return this.fastest.some((rate, clock) => {
      const late = this.intensity(clock, to);
      return rate * late > 1 && late > MOST_GROWTH * this.intensity(clock, from);
    });
  }
}
