import type { Interval } from "../../math/interval.js";
import { integrate } from "../../math/quadrature.js";

/** A span of time from the end of the one before, and the cumulative hazard that a system meets in it. */
export interface Piece {
  end: number;
  hazard: Interval;
}

/** Nothing survives this much cumulative hazard, to the last digit of a mean. */
const CERTAIN = 40;

/**
 * A system's cumulative hazard of first failure, through the ends of some pieces. Between them it is a power of time.
 * After them it grows at `lastRate` if the hazard has settled, and otherwise goes on as the same power.
 */
export class HazardCurve {
  private readonly times: number[];
  private readonly totals: number[];

  constructor(
    pieces: readonly Piece[],
    private readonly lastRate?: number,
  ) {
    let total = 0;
    this.times = [0, ...pieces.map(({ end }) => end)];
    this.totals = [0, ...pieces.map(({ hazard }) => (total += hazard.value))];
  }

  get end(): number {
    return this.times[this.times.length - 1];
  }

  /** The cumulative hazard at the end of the pieces. */
  get total(): number {
    return this.totals[this.totals.length - 1];
  }

  /** The power of time with which it grows there. */
  get lastPower(): number {
    return this.powerIn(this.times.length - 1);
  }

  at(time: number): number {
    if (this.lastRate !== undefined && time >= this.end) return this.total + this.lastRate * (time - this.end);
    const piece = pieceOf(this.times, time);
    const [from, to] = [this.times[piece - 1], this.times[piece]];
    const share = this.totals[piece - 1] > 0 ? time / to : (time - from) / (to - from);
    return this.totals[piece] * share ** this.powerIn(piece);
  }

  /** The inverse of `at`. */
  timeAt(hazard: number): number {
    if (this.lastRate !== undefined && hazard >= this.total) return this.end + (hazard - this.total) / this.lastRate;
    const piece = pieceOf(this.totals, hazard);
    const [from, to] = [this.times[piece - 1], this.times[piece]];
    const share = (hazard / this.totals[piece]) ** (1 / this.powerIn(piece));
    return this.totals[piece - 1] > 0 ? share * to : from + share * (to - from);
  }

  /** The integral of the reliability, of this in series with something whose cumulative hazard is `other`. */
  meanLife(other: (time: number) => number): number {
    const hazardAt = (time: number): number => this.at(time) + other(time);
    let [mean, from, to] = [0, 0, this.times[1]];
    while (hazardAt(to) > 0.01 && to > 1e-300) to /= 2;
    for (; hazardAt(from) < CERTAIN; [from, to] = [to, 2 * to]) {
      if (to === Infinity) return Infinity;
      mean += integrate((time) => Math.exp(-hazardAt(time)), from, to, { tolerance: 1e-6 }).value;
    }
    return mean;
  }

  private powerIn(piece: number): number {
    const { times, totals } = this;
    if (totals[piece - 1] === 0) return 1;
    return Math.log(totals[piece] / totals[piece - 1]) / Math.log(times[piece] / times[piece - 1]);
  }
}

/** The first piece whose end is at least the value, or else the last. */
function pieceOf(ends: number[], value: number): number {
  const piece = ends.findIndex((end, i) => i > 0 && end >= value);
  return piece < 0 ? ends.length - 1 : piece;
}
