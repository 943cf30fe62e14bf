import type { Work } from "../work.js";

const DEGREE = 16;
/** A piece this narrow, as a share of its distance from 0, holds a jump or a cusp, and is left as it is. */
const NARROWEST = 2 ** -40;
const COSINES = Float64Array.from({ length: 2 * DEGREE }, (_, j) => Math.cos((j * Math.PI) / DEGREE));
/** Exact for the product of one piece's values and another's slopes. */
const GAUSS = gaussLegendre(DEGREE);

/** A function from 0 to some end, as Chebyshev series on pieces that are as short as its accuracy demands. */
export class Piecewise {
  private readonly breaks = [0];
  private readonly series: Float64Array[] = [];
  private readonly slopes: Float64Array[] = [];
  /** The value at the end, and the largest at any node. */
  last = 0;
  largest = 0;

  /**
   * Tabulates `f` to within an absolute `tolerance`. Only a function that rises and falls needs `landmarks` to show
   * where. Each call of it counts for `cost` steps.
   */
  static *of(
    f: (time: number) => number,
    { end, tolerance, cost, landmarks = [] }: { end: number; tolerance: number; cost: number; landmarks?: number[] },
  ): Work<Piecewise> {
    const table = new Piecewise();
    const ahead = [end, ...new Set(landmarks.filter((time) => time > 0 && time < end).sort((a, b) => b - a))];
    for (let from = 0; ahead.length > 0; ) {
      const to = ahead[ahead.length - 1];
      const values = COSINES.slice(0, DEGREE + 1).map((x, j) => f(j === 0 ? to : from + ((to - from) * (1 + x)) / 2));
      const series = chebyshevSeries(values);
      yield (DEGREE + 1) * cost;
      const error = series.subarray(-3).reduce((sum, term) => sum + Math.abs(term), 0);
      if (error > tolerance && to - from > NARROWEST * from) ahead.push((from + to) / 2);
      else {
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
    return sum(this.series[piece], this.place(piece, time));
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
        const slope = sum(this.slopes[piece], this.place(piece, u));
        total += share * GAUSS.weights[j] * slope * sum(kernel.series[other], kernel.place(other, time - u));
      }
      from = to;
      if (ownEnd <= to) piece++;
      if (otherEnd <= to) other--;
    }
    return total;
  }

  private append(to: number, series: Float64Array, values: Float64Array): void {
    const slopes = new Float64Array(DEGREE + 2);
    for (let k = DEGREE; k > 0; k--) slopes[k - 1] = slopes[k + 1] + 2 * k * series[k];
    slopes[0] /= 2;
    this.breaks.push(to);
    this.series.push(series);
    this.slopes.push(slopes.slice(0, DEGREE));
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

/** From the values at cos(jπ / DEGREE). */
function chebyshevSeries(values: Float64Array): Float64Array {
  const halvedAtEnds = (j: number) => (j % DEGREE === 0 ? 0.5 : 1);
  return values.map((_, k) => {
    let total = 0;
    for (let j = 0; j <= DEGREE; j++) total += halvedAtEnds(j) * values[j] * COSINES[(j * k) % (2 * DEGREE)];
    return (2 * halvedAtEnds(k) * total) / DEGREE;
  });
}

/** Clenshaw's recurrence. */
function sum(series: Float64Array, x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = series.length - 1; k > 0; k--) {
    const term = series[k] - afterNext + 2 * x * next;
    afterNext = next;
    next = term;
  }
  return series[0] - afterNext + x * next;
}

/** Nodes from 0 to 1, and weights that add up to 2, by Newton's method on the Legendre polynomial. */
function gaussLegendre(count: number): { nodes: Float64Array; weights: Float64Array } {
  const [nodes, weights] = [new Float64Array(count), new Float64Array(count)];
  for (let j = 0; j < count; j++) {
    let x = Math.cos((Math.PI * (j + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let round = 0; round < 6; round++) {
      let [value, before] = [x, 1];
      for (let n = 2; n <= count; n++) [value, before] = [((2 * n - 1) * x * value - (n - 1) * before) / n, value];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    nodes[j] = (1 + x) / 2;
    weights[j] = 2 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}
