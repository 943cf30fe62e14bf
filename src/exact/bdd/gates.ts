import type { Automaton } from "../../model/automata.js";
import { automatonOf } from "../../model/gate-rules.js";
import type { LogicGate } from "../circuit/circuit.js";
import type { Work } from "../work.js";
import type { Algebra } from "./algebra.js";
import { type Edge, FALSE, TRUE } from "./diagram.js";

/** The function of a gate, given those of its inputs. */
export function buildGate(algebra: Algebra, gate: LogicGate, inputs: readonly Edge[]): Work<Edge> {
  if (gate.kind === "and") return all(algebra, inputs);
  if (gate.kind === "or") return any(algebra, inputs);
  const automaton = automatonOf(gate);
  if (automaton) return accepted(algebra, automaton, inputs);
  return gate.width < inputs.length ? anyWindow(algebra, gate, inputs) : atLeast(algebra, gate.k, inputs);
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

/** From the last input back: for each state that can be reached, the function that leads from it to acceptance. */
function* accepted(algebra: Algebra, { isSymmetric, next, accepts }: Automaton, given: readonly Edge[]): Work<Edge> {
  const inputs = isSymmetric ? deepestFirst(algebra, given).reverse() : given;
  const layers = [[0]];
  for (let i = 0; i < inputs.length; i++) {
    layers.push([...new Set(layers[i].flatMap((state) => [next(state, 0), next(state, 1)]))]);
    yield layers[i].length;
  }
  let later = new Map(layers[inputs.length].map((state) => [state, accepts(state) ? TRUE : FALSE]));
  for (let i = inputs.length - 1; i >= 0; i--) {
    const here = new Map<number, Edge>();
    for (const state of layers[i]) {
      const ifDown = yield* algebra.and(inputs[i], later.get(next(state, 1)) as Edge);
      here.set(state, yield* algebra.or(ifDown, yield* algebra.and(inputs[i] ^ 1, later.get(next(state, 0)) as Edge)));
    }
    later = here;
  }
  return later.get(0) as Edge;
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
