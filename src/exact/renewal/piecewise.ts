import { LimitError } from "../../core/errors.js";
import type { Curve } from "../quadrature.js";
import type { Work } from "../work.js";
import { chebyshevSeries, DEGREE, derivativeOf, GAUSS, NODES, valueAt } from "./chebyshev.js";

/** A piece this narrow, as a share of its distance from 0, holds a jump or a cusp, and is left as it is. */
const NARROWEST = 2 ** -40;
const MOST_PIECES = 5000;

interface Demand {
  end: number;
  /** The absolute error that is allowed. */
  tolerance: number;
  /** Only a function that rises and falls needs these to show where. */
  landmarks?: number[];
}

/** A function from 0 to some end, as Chebyshev series on pieces that are as short as its accuracy demands. */
export class Piecewise {
  private readonly breaks = [0];
  private readonly series: Float64Array[] = [];
  private readonly slopes: Float64Array[] = [];
  /** The value at the end, and the largest at any node. */
  last = 0;
  largest = 0;

  /** Each call of `f` counts for `cost` steps. */
  static *of(f: (time: number) => number, demand: Demand & { cost: number }): Work<Piecewise> {
    const builder = Piecewise.build(demand);
    for (let asked = builder.next(); ; asked = builder.next(asked.value.map((time) => f(time)))) {
      if (asked.done) return asked.value;
      yield (DEGREE + 1) * demand.cost;
    }
  }

  static async ofCurve(curve: Curve, demand: Demand): Promise<Piecewise> {
    const builder = Piecewise.build(demand);
    for (let asked = builder.next(); ; ) {
      if (asked.done) return asked.value;
      asked = builder.next(Float64Array.from(await curve([...asked.value].reverse())).reverse());
    }
  }

  /** Yields descending times, and is sent the values at them. */
  private static *build({ end, tolerance, landmarks = [] }: Demand): Generator<Float64Array, Piecewise, Float64Array> {
    const table = new Piecewise();
    const ahead = [end, ...new Set(landmarks.filter((time) => time > 0 && time < end).sort((a, b) => b - a))];
    for (let from = 0; ahead.length > 0; ) {
      const to = ahead[ahead.length - 1];
      const values = yield NODES.map((x, j) => (j === 0 ? to : from + ((to - from) * (1 + x)) / 2));
      const series = chebyshevSeries(values);
      const error = series.subarray(-3).reduce((sum, term) => sum + Math.abs(term), 0);
      if (error > tolerance && to - from > NARROWEST * from) ahead.push((from + to) / 2);
      else {
        if (table.size === MOST_PIECES)
          throw new LimitError(`a renewal equation needs more than ${MOST_PIECES} pieces`);
        table.append(to, series, values);
        from = ahead.pop() as number;
      }
    }
    return table;
  }

  get size(): number {
    return this.series.length;
  }

  at(time: number): number {
    const piece = this.pieceAt(time);
    return valueAt(this.series[piece], this.place(piece, time));
  }

  integralUntil(time: number): number {
    let total = 0;
    for (let piece = 0; piece < this.size && this.breaks[piece] < time; piece++) {
      const from = this.breaks[piece];
      const width = Math.min(time, this.breaks[piece + 1]) - from;
      for (let j = 0; j < DEGREE; j++) {
        total +=
          (width / 2) *
          GAUSS.weights[j] *
          valueAt(this.series[piece], this.place(piece, from + width * GAUSS.nodes[j]));
      }
    }
    return total;
  }

  /** The integral of `kernel(time − u)` over this function's increments at u, from 0 to `time`. */
  convolvedAt(kernel: Piecewise, time: number): number {
    let total = 0;
    let other = kernel.pieceAt(time);
    for (let piece = 0, from = 0; from < time; ) {
      const [ownEnd, otherEnd] = [this.breaks[piece + 1], time - kernel.breaks[other]];
      const to = Math.min(ownEnd, otherEnd);
      const share = (to - from) / (ownEnd - this.breaks[piece]);
      for (let j = 0; j < DEGREE && share > 0; j++) {
        const u = from + (to - from) * GAUSS.nodes[j];
        const slope = valueAt(this.slopes[piece], this.place(piece, u));
        total += share * GAUSS.weights[j] * slope * valueAt(kernel.series[other], kernel.place(other, time - u));
      }
      from = to;
      if (ownEnd <= to) piece++;
      if (otherEnd <= to) other--;
    }
    return total;
  }

  private append(to: number, series: Float64Array, values: Float64Array): void {
    this.breaks.push(to);
    this.series.push(series);
    this.slopes.push(derivativeOf(series));
    this.last = values[0];
    this.largest = Math.max(this.largest, ...values);
  }

  private pieceAt(time: number): number {
    return Math.min(
      this.size - 1,
      this.breaks.findLastIndex((start) => start <= time),
    );
  }

  /** From −1 to 1 across a piece. */
  private place(piece: number, time: number): number {
    const from = this.breaks[piece];
    return Math.max(-1, Math.min(1, (2 * (time - from)) / (this.breaks[piece + 1] - from) - 1));
  }
}
