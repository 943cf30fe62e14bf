import { dot, exitRates, flowInto, largest, type Network } from "../markov/network.js";
import type { Work } from "../work.js";

/** Rows of chances, each of which adds up to 1. */
export type Matrix = readonly Float64Array[];

/** Multiplications and additions in one step of work. */
export const FLOPS_IN_A_STEP = 200;
const SETTLED = 1e-12;

const unitVector = (size: number, state: number): Float64Array => new Float64Array(size).fill(1, state, state + 1);

export function matrixOf({ size, start, target, rate }: Network): Matrix {
  return Array.from({ length: size }, (_, state) => {
    const row = new Float64Array(size);
    for (let edge = start[state]; edge < start[state + 1]; edge++) row[target[edge]] += rate[edge];
    return row;
  });
}

/** Where a distribution goes. */
export function after(distribution: Float64Array, matrix: Matrix): Float64Array {
  const next = new Float64Array(distribution.length);
  for (let state = 0; state < next.length; state++) {
    const [chance, row] = [distribution[state], matrix[state]];
    if (chance > 0) for (let j = 0; j < next.length; j++) next[j] += chance * row[j];
  }
  return next;
}

/** Rows are scaled to add up to 1, or their rounding errors would double with each squaring. */
export function* product(first: Matrix, second: Matrix): Work<Matrix> {
  yield first.length ** 3 / FLOPS_IN_A_STEP + first.length;
  return first.map((row) => {
    const next = after(row, second);
    const total = next.reduce((sum, chance) => sum + chance);
    return next.map((chance) => chance / total);
  });
}

/** A matrix, its square, the square of that and so on, made as they are needed. */
export class Squares {
  private readonly matrices: Matrix[];

  constructor(matrix: Matrix) {
    this.matrices = [matrix];
  }

  *at(squarings: number): Work<Matrix> {
    const { matrices } = this;
    while (matrices.length <= squarings)
      matrices.push(yield* product(matrices.at(-1) as Matrix, matrices.at(-1) as Matrix));
    return matrices[squarings];
  }

  /** All of them, up to one that squaring no longer changes. A slow leak shows as a tiny entry that still doubles. */
  *untilSettled(): Work<Matrix[]> {
    for (let squarings = 1; ; squarings++) {
      const [before, matrix] = [yield* this.at(squarings - 1), yield* this.at(squarings)];
      const isSame = (row: Float64Array, i: number) =>
        row.every((chance, j) => Math.abs(chance - before[i][j]) <= SETTLED * chance + 1e-300);
      if (matrix.every(isSame)) return this.matrices.slice(0, squarings + 1);
    }
  }

  /** Those whose product is a whole power of the matrix. */
  *factorsOf(power: number): Work<Matrix[]> {
    const factors: Matrix[] = [];
    for (let left = power, squarings = 0; left > 0; left = Math.floor(left / 2), squarings++) {
      if (left % 2 === 1) factors.push(yield* this.at(squarings));
    }
    yield (factors.length * this.matrices[0].length ** 2) / FLOPS_IN_A_STEP;
    return factors;
  }
}

/** What a chain's rates do over any span of time. No term is negative, so small chances keep their digits. */
export class Drift {
  private readonly rate: number;
  private readonly idleRates: Float64Array;
  /** A power of two, so that every span is exactly a remainder plus a whole number of it. */
  private readonly tick: number;
  private readonly ticks: Squares;

  constructor(private readonly network: Network) {
    const exits = exitRates(network);
    this.rate = 1.05 * largest(exits) || 1;
    this.idleRates = exits.map((exit) => this.rate - exit);
    this.tick = 2 ** Math.floor(Math.log2(0.5 / this.rate));
    this.ticks = new Squares(this.briefMatrix(this.tick));
  }

  /** From each state, the expected value of the state that is reached. */
  *expected(values: Float64Array, span: number): Work<Float64Array> {
    const factors = yield* this.ticks.factorsOf(Math.floor(span / this.tick));
    yield 20 + this.network.target.length / 4;
    const brief = this.briefly(values, span % this.tick);
    return factors.reduce((later: Float64Array, matrix) => later.map((_, state) => dot(matrix[state], later)), brief);
  }

  *matrix(span: number): Work<Matrix> {
    let matrix = this.briefMatrix(span % this.tick);
    for (const factor of yield* this.ticks.factorsOf(Math.floor(span / this.tick)))
      matrix = yield* product(matrix, factor);
    return matrix;
  }

  private briefMatrix(span: number): Matrix {
    const { size } = this.network;
    const columns = Array.from({ length: size }, (_, state) => this.briefly(unitVector(size, state), span));
    return columns.map((_, state) => Float64Array.from(columns, (column) => column[state]));
  }

  private briefly(values: Float64Array, span: number): Float64Array {
    const { network, idleRates } = this;
    const sum = values.slice();
    for (let term = values, n = 1; term.some((value, state) => value > 1e-18 * sum[state]); n++) {
      const last = term;
      term = last.map((value, state) => ((idleRates[state] * value + flowInto(network, state, last)) * span) / n);
      for (let state = 0; state < sum.length; state++) sum[state] += term[state];
    }
    return sum.map((value) => value * Math.exp(-this.rate * span));
  }
}
