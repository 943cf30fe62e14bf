import type { Chance } from "../chances.js";
import type { GeneratedChain } from "../markov/generation/generate.js";
import { dot } from "../markov/network.js";
import { commonPeriod, hasCome, sinceLast, timesOf } from "../renewal/schedule.js";
import type { Work } from "../work.js";
import { after, Drift, FLOPS_IN_A_STEP, type Matrix, matrixOf, product, Squares } from "./dense.js";

/** Spans that agree to this many digits differ only by the rounding of the times between which they lie. */
const DIGITS = 12;

interface Stop {
  time: number;
  /** From just after the stop before to just after this one. */
  step: Matrix;
}

/** The distribution just after a time. */
interface Standing {
  time: number;
  distribution: Float64Array;
}

/**
 * A Markov chain that also jumps at fixed times. Once every schedule has begun, the jumps repeat in rounds, so a late
 * time is reached by squaring the matrix of one round.
 */
export class Timeline {
  /** When the rounds begin, and how long each lasts. */
  readonly rounds: { first: number; every: number };
  private readonly drift: Drift;
  private readonly sides: Record<keyof Chance, Float64Array>;
  private readonly ahead = new Map<string, Record<keyof Chance, Float64Array>>();
  private prelude: Standing[] = [];
  private stops: Stop[] = [];
  private powers = new Squares([]);

  private constructor(private readonly chain: GeneratedChain) {
    const first = chain.jumps.reduce((latest, jump) => Math.max(latest, jump.first), 0);
    this.rounds = { first, every: commonPeriod(chain.jumps.map(({ every }) => every)) };
    this.drift = new Drift(chain);
    this.sides = { down: Float64Array.from(chain.isDown), up: Float64Array.from(chain.isDown, (down) => 1 - down) };
  }

  static *of(chain: GeneratedChain): Work<Timeline> {
    const timeline = new Timeline(chain);
    const { first, every } = timeline.rounds;
    const stops = yield* timeline.stopsUntil(first + every);
    timeline.prelude = yield* timeline.walk(
      chain.initial,
      0,
      stops.filter(({ time }) => hasCome(time, first)),
    );
    timeline.stops = stops.filter(({ time }) => !hasCome(time, first));
    let round = timeline.stops[0].step;
    for (const { step } of timeline.stops.slice(1)) round = yield* product(round, step);
    timeline.powers = new Squares(round);
    return timeline;
  }

  *chancesAt(times: readonly number[]): Work<Chance[]> {
    const { first, every } = this.rounds;
    const chances: Chance[] = [];
    let [count, standings] = [-1, this.prelude];
    for (const time of times) {
      const since = time === Infinity ? 0 : sinceLast(this.rounds, time);
      const passed = hasCome(first, time) ? Math.round((time - since - first) / every) : -1;
      if (passed > count) {
        const start = count < 0 ? this.start : standings[0].distribution;
        standings = yield* this.round(yield* this.afterRounds(start, passed - Math.max(0, count)));
        count = passed;
      }
      chances.push(yield* this.chanceIn(standings, passed < 0 ? time : first + since, time));
    }
    return chances;
  }

  /** The chances over a round that begins with a distribution, which need not add up to 1. */
  *chancesInRound(distribution: Float64Array, times: readonly number[]): Work<Chance[]> {
    const standings = yield* this.round(distribution);
    const chances: Chance[] = [];
    for (const time of times)
      chances.push(yield* this.chanceIn(standings, this.rounds.first + sinceLast(this.rounds, time), time));
    return chances;
  }

  /** The distribution at the start of a round in the long run, and the sum of those of all rounds until then. */
  *settle(start = this.start): Work<{ limit: Float64Array; visits: Float64Array }> {
    const factors = yield* this.powers.untilSettled();
    const visits = factors.reduce((sum, matrix) => after(sum, matrix).map((later, state) => sum[state] + later), start);
    return { limit: after(start, factors[factors.length - 1]), visits };
  }

  private get start(): Float64Array {
    return this.prelude[this.prelude.length - 1].distribution;
  }

  private *afterRounds(start: Float64Array, count: number): Work<Float64Array> {
    return count === Infinity
      ? (yield* this.settle(start)).limit
      : (yield* this.powers.factorsOf(count)).reduce(after, start);
  }

  private round(start: Float64Array): Work<Standing[]> {
    return this.walk(start, this.rounds.first, this.stops);
  }

  private *walk(distribution: Float64Array, time: number, stops: readonly Stop[]): Work<Standing[]> {
    const standings = [{ time, distribution }];
    for (const { time, step } of stops)
      standings.push({ time, distribution: after(standings[standings.length - 1].distribution, step) });
    yield stops.length * (1 + this.chain.size ** 2 / FLOPS_IN_A_STEP);
    return standings;
  }

  /** `time` is as the standings count it. It was found from `asked`, and has that one's rounding error. */
  private *chanceIn(standings: readonly Standing[], time: number, asked: number): Work<Chance> {
    const slack = asked < Infinity ? 4 * Number.EPSILON * asked : 0;
    const standing = standings.findLast((each) => hasCome(each.time, time + slack)) as Standing;
    const span = Math.max(0, time - standing.time);
    const key = span.toPrecision(DIGITS - 2);
    const { drift, sides } = this;
    const ahead = this.ahead.get(key) ?? {
      down: yield* drift.expected(sides.down, span),
      up: yield* drift.expected(sides.up, span),
    };
    this.ahead.set(key, ahead);
    yield 5 + this.chain.size / 50;
    return { down: dot(standing.distribution, ahead.down), up: dot(standing.distribution, ahead.up) };
  }

  private *stopsUntil(end: number): Work<Stop[]> {
    const jumps = this.chain.jumps
      .flatMap((jump, index) => timesOf(jump, end).map((time) => ({ time, index })))
      .sort((a, b) => a.time - b.time);
    const steps = new Map<string, Matrix>();
    const stops: Stop[] = [];
    for (const { time, index } of jumps) {
      const span = time - (stops.at(-1)?.time ?? 0);
      const key = `${index} ${span.toPrecision(DIGITS)}`;
      const step =
        steps.get(key) ?? (yield* product(yield* this.drift.matrix(span), matrixOf(this.chain.jumps[index])));
      steps.set(key, step);
      stops.push({ time, step });
    }
    return stops;
  }
}
