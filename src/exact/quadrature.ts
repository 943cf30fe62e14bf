import { LimitError } from "../core/errors.js";

const INTERVALS = 16;
const MOST_PIECES = 100_000;
/** Where the nodes of the Clenshaw–Curtis rule stand in a piece, from 0 to 1. */
const NODES = Array.from({ length: INTERVALS + 1 }, (_, j) => (1 - Math.cos((j * Math.PI) / INTERVALS)) / 2);
const FINE = clenshawCurtis(INTERVALS);
const COARSE = clenshawCurtis(INTERVALS / 2);

/** A function that is cheaper to evaluate at many times at once, as a Markov chain is. The times ascend. */
export type Curve = (times: readonly number[]) => Promise<number[]>;

export type Range = readonly [from: number, to: number];

export interface Piece {
  range: Range;
  value: number;
  error: number;
}

/** The weights on [0, 1]. */
function clenshawCurtis(intervals: number): number[] {
  return Array.from({ length: intervals + 1 }, (_, j) => {
    let sum = 1;
    for (let m = 1; m <= intervals / 2; m++) {
      sum -= ((2 * m === intervals ? 1 : 2) * Math.cos((2 * m * j * Math.PI) / intervals)) / (4 * m * m - 1);
    }
    return ((j % intervals === 0 ? 0.5 : 1) * sum) / intervals;
  });
}

/** The nodes include both ends, so that a sharp rise at one of them is not missed. */
export function nodesIn([from, to]: Range): number[] {
  return NODES.map((share, j) => (j === INTERVALS ? to : from + share * (to - from)));
}

/** The integral over a range, from the heights at its nodes. */
export function pieceOf(range: Range, heights: readonly number[]): Piece {
  let [fine, coarse] = [0, 0];
  for (const [j, height] of heights.entries()) {
    fine += FINE[j] * height;
    if (j % 2 === 0) coarse += COARSE[j / 2] * height;
  }
  const width = range[1] - range[0];
  return { range, value: width * fine, error: width * Math.abs(fine - coarse) };
}

/** A curve's values by time, for times in any order. */
export async function valuesOf(curve: Curve, times: readonly number[]): Promise<Map<number, number>> {
  const ascending = [...new Set(times)].sort((a, b) => a - b);
  const values = ascending.length > 0 ? await curve(ascending) : [];
  return new Map(ascending.map((time, i) => [time, values[i]]));
}

/** The integral between ascending breaks. Each round halves all the pieces that need it, and measures them together. */
export async function integrateInRounds(
  measure: (ranges: Range[]) => Promise<Piece[]>,
  breaks: readonly number[],
  tolerance: number,
): Promise<number> {
  let pieces = await measure(breaks.slice(1).map((to, i) => [breaks[i], to]));
  while (pieces.length < MOST_PIECES) {
    const value = pieces.reduce((sum, piece) => sum + piece.value, 0);
    if (pieces.reduce((sum, piece) => sum + piece.error, 0) <= tolerance * value) return value;
    const worst = pieces.reduce((most, piece) => Math.max(most, piece.error), 0);
    // While one piece is far off, the value is too rough to judge the others by.
    const allowed = Math.max((tolerance * value) / pieces.length, 1e-6 * worst);
    const halves = pieces.flatMap(({ range: [from, to], error }): Range[] => {
      const middle = (from + to) / 2;
      return error > allowed
        ? [
            [from, middle],
            [middle, to],
          ]
        : [];
    });
    if (halves.length === 0) break;
    pieces = pieces.filter(({ error }) => error <= allowed).concat(await measure(halves));
  }
  throw new LimitError(`the integral over time has not settled within ${MOST_PIECES} pieces`);
}
