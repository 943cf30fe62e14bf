import type { LogicGate } from "../circuit/circuit.js";
import type { Work } from "../work.js";
import type { Algebra } from "./algebra.js";
import { type Edge, FALSE, TRUE } from "./diagram.js";

/** The function of a gate, given those of its inputs. */
export function buildGate(algebra: Algebra, gate: LogicGate, inputs: readonly Edge[]): Work<Edge> {
  switch (gate.kind) {
    case "and":
      return all(algebra, inputs);
    case "or":
      return any(algebra, inputs);
    case "xor":
      return parity(algebra, inputs);
    case "atLeast":
      return atLeast(algebra, gate.k, inputs);
    default:
      return gate.strict ? onlyLongRuns(algebra, gate, inputs) : anyWindow(algebra, gate, inputs);
  }
}

/** Adding a function above what is built so far is cheap, while adding one below it copies everything. */
function deepestFirst(algebra: Algebra, inputs: readonly Edge[]): Edge[] {
  return inputs.toSorted((a, b) => algebra.levelOf(b) - algebra.levelOf(a));
}

const negateAll = (inputs: readonly Edge[]) => inputs.map((input) => input ^ 1);

function* all(algebra: Algebra, inputs: readonly Edge[]): Work<Edge> {
  let result = TRUE;
  for (const input of deepestFirst(algebra, inputs)) result = yield* algebra.and(result, input);
  return result;
}

function* any(algebra: Algebra, inputs: readonly Edge[]): Work<Edge> {
  return (yield* all(algebra, negateAll(inputs))) ^ 1;
}

function* parity(algebra: Algebra, inputs: readonly Edge[]): Work<Edge> {
  let result = FALSE;
  for (const input of deepestFirst(algebra, inputs)) {
    result = yield* algebra.or(yield* algebra.and(input, result ^ 1), yield* algebra.and(input ^ 1, result));
  }
  return result;
}

function* atLeast(algebra: Algebra, k: number, inputs: readonly Edge[]): Work<Edge> {
  // reached[j] says that at least j of the inputs so far are true. Counts that can no longer lead to k are left alone.
  const reached = new Int32Array(k + 1).fill(TRUE, 0, 1);
  for (const [index, input] of deepestFirst(algebra, inputs).entries()) {
    const least = Math.max(1, k - (inputs.length - 1 - index));
    for (let j = Math.min(k, index + 1); j >= least; j--) {
      reached[j] = yield* algebra.or(reached[j], yield* algebra.and(input, reached[j - 1]));
    }
  }
  return reached[k];
}

/** `length` inputs from `start` on, round the ring if need be. */
function stretch(inputs: readonly Edge[], start: number, length: number): Edge[] {
  const overhang = start + length - inputs.length;
  return overhang > 0 ? inputs.slice(start).concat(inputs.slice(0, overhang)) : inputs.slice(start, start + length);
}

function* anyWindow(algebra: Algebra, { k, width, circular }: LogicGate, inputs: readonly Edge[]): Work<Edge> {
  const windows: Edge[] = [];
  for (let start = 0; start < (circular ? inputs.length : inputs.length - width + 1); start++) {
    windows.push(yield* atLeast(algebra, k, stretch(inputs, start, width)));
  }
  return yield* any(algebra, windows);
}

/** Some input is true, and wherever a run begins it goes on for k inputs. */
function* onlyLongRuns(algebra: Algebra, { k, circular }: LogicGate, inputs: readonly Edge[]): Work<Edge> {
  const demands: Edge[] = [];
  for (let start = 0; start < inputs.length; start++) {
    const previous = circular || start > 0 ? (inputs.at(start - 1) as Edge) : FALSE;
    const begins = yield* algebra.and(previous ^ 1, inputs[start]);
    const lasts = circular || start + k <= inputs.length ? yield* all(algebra, stretch(inputs, start, k)) : FALSE;
    demands.push(yield* algebra.or(begins ^ 1, lasts));
  }
  return yield* algebra.and(yield* all(algebra, demands), yield* any(algebra, inputs));
}
