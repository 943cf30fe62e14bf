import { LimitError } from "../core/errors.js";
import type { Work } from "./work.js";

const TOLERANCE = 1e-11;
/** Times from e^−700 to e^700 are covered. */
const REACH = 700;
/** Over a wider range of log time, two rules can agree by both missing the part that matters. */
const WIDEST_TRUSTED = 2;
const MOST_PIECES = 20_000;
const INTERVALS = 16;

/** A range of log time, with the survival at its ends. */
interface Piece {
  from: number;
  to: number;
  atFrom: number;
  atTo: number;
  value: number;
  error: number;
}

/** The weights of the Clenshaw–Curtis rule on [−1, 1], whose nodes are cos(jπ / intervals). */
function clenshawCurtis(intervals: number): number[] {
  return Array.from({ length: intervals + 1 }, (_, j) => {
    let sum = 1;
    for (let m = 1; m <= intervals / 2; m++) {
      sum -= ((2 * m === intervals ? 1 : 2) * Math.cos((2 * m * j * Math.PI) / intervals)) / (4 * m * m - 1);
    }
    return ((j % intervals === 0 ? 1 : 2) * sum) / intervals;
  });
}

const FINE = clenshawCurtis(INTERVALS);
const COARSE = clenshawCurtis(INTERVALS / 2);

/**
 * The integral of a survival function over all time. A system's has no one scale, and can drop in steps, which a general
 * integrator would miss. But it never rises, so its values at the ends of a piece bound that piece, however wide.
 */
export function* meanLife(survival: (time: number) => Work<number>): Work<number> {
  function* measure(from: number, to: number, atFrom: number, atTo: number): Work<Piece> {
    const halfDuration = (Math.exp(to) * -Math.expm1(from - to)) / 2;
    const piece = { from, to, atFrom, atTo, value: (atFrom + atTo) * halfDuration, error: 0 };
    piece.error = Math.abs(atFrom - atTo) * halfDuration;
    if (to - from > WIDEST_TRUSTED || piece.error === 0) return piece;
    let [fine, coarse] = [0, 0];
    const half = (to - from) / 2;
    for (let j = 0; j <= INTERVALS; j++) {
      const time = Math.exp(from + half * (1 - Math.cos((j * Math.PI) / INTERVALS)));
      const height = half * time * (j === 0 ? atFrom : j === INTERVALS ? atTo : yield* survival(time));
      fine += FINE[j] * height;
      if (j % 2 === 0) coarse += COARSE[j / 2] * height;
    }
    return { ...piece, value: fine, error: Math.abs(fine - coarse) };
  }

  const [atStart, atEnd] = [yield* survival(Math.exp(-REACH)), yield* survival(Math.exp(REACH))];
  const pieces = [yield* measure(-REACH, REACH, atStart, atEnd)];
  while (pieces.length < MOST_PIECES) {
    let [value, error, worst] = [0, 0, 0];
    for (const [index, piece] of pieces.entries()) {
      value += piece.value;
      error += piece.error;
      if (piece.error > pieces[worst].error) worst = index;
    }
    if (error <= TOLERANCE * value) {
      if (atEnd * Math.exp(REACH) <= TOLERANCE * value) return value;
      throw new LimitError("the mean time to failure depends on times above 1e304");
    }
    const { from, to, atFrom, atTo } = pieces[worst];
    const middle = (from + to) / 2;
    const atMiddle = yield* survival(Math.exp(middle));
    pieces[worst] = yield* measure(from, middle, atFrom, atMiddle);
    pieces.push(yield* measure(middle, to, atMiddle, atTo));
  }
  throw new LimitError(`the mean time to failure has not settled after ${MOST_PIECES} pieces of quadrature`);
}
