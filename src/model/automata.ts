/** Reads a gate's inputs in order, starting in state 0. States are whole numbers. */
export interface Automaton {
  /** Whether it gives the same answer for the inputs in any order. */
  readonly isSymmetric: boolean;
  next(state: number, isDown: number): number;
  accepts(state: number): boolean;
}

export const NONE: Automaton = {
  isSymmetric: true,
  next: (seen, isDown) => seen | isDown,
  accepts: (seen) => seen === 0,
};
export const ODD: Automaton = { isSymmetric: true, next: (odd, isDown) => odd ^ isDown, accepts: (odd) => odd === 1 };

const SPOILT = -1;

/**
 * The strict consecutive gate: there is a run of down inputs, and none is shorter than k. A state holds the length of
 * the present run, up to k. On a ring it also holds that of the opening run, which the closing run may complete.
 */
export function onlyLongRuns(k: number, circular: boolean): Automaton {
  // The low part of a state: 0 at the start, then a run's length or one of these.
  const [noRunYet, afterRun, inOpeningRun, base] = [k + 1, k + 2, k + 3, k + 4];
  return {
    isSymmetric: false,
    next(state, isDown) {
      if (state === SPOILT) return SPOILT;
      const run = state % base;
      const opening = (state - run) / base;
      if (circular && (run === 0 || run === inOpeningRun)) {
        return isDown ? Math.min(opening + 1, k) * base + inOpeningRun : opening * base + noRunYet;
      }
      const length = run > k ? 0 : run;
      if (isDown) return opening * base + Math.min(length + 1, k);
      if (length === 0) return run === 0 ? noRunYet : state;
      return length < k ? SPOILT : opening * base + afterRun;
    },
    accepts(state) {
      if (state === SPOILT) return false;
      const run = state % base;
      const closing = (state - run) / base + (run > k ? 0 : run);
      return closing === 0 ? run === afterRun : closing >= k;
    },
  };
}

/** What a symmetric automaton says of 0, 1 … `size` down inputs. */
export function truthByCount(automaton: Automaton, size: number): Uint8Array {
  const truths = new Uint8Array(size + 1);
  for (let count = 0, state = 0; count <= size; count++, state = automaton.next(state, 1)) {
    let last = state;
    for (let up = count; up < size && automaton.next(last, 0) !== last; up++) last = automaton.next(last, 0);
    truths[count] = +automaton.accepts(last);
  }
  return truths;
}
