import { automatonOf } from "./gate-rules.js";
import type { CompiledGate, Structure } from "./structure.js";

/**
 * The structure function from scratch: whether the top gate is true when the units marked 1 are down. A gate with a
 * memory is taken to be true when all its inputs are.
 */
export function evaluateStructure({ unitCount, gates }: Structure, unitIsDown: ArrayLike<number>): boolean {
  const isDown = new Uint8Array(unitCount + gates.length);
  isDown.set(unitIsDown);
  for (const [index, gate] of gates.entries()) isDown[unitCount + index] = +evaluateGate(gate, isDown);
  return isDown[isDown.length - 1] === 1;
}

/** `isDown` goes by node. */
export function evaluateGate(gate: CompiledGate, isDown: Uint8Array, automaton = automatonOf(gate)): boolean {
  const { k, width, circular, inputs } = gate;
  if (automaton) return automaton.accepts(inputs.reduce((state, node) => automaton.next(state, isDown[node]), 0));
  let down = 0;
  for (let i = 0; i < width; i++) down += isDown[inputs[i]];
  const lastStart = circular ? inputs.length - 1 : inputs.length - width;
  for (let start = 0; start < lastStart && down < k; start++) {
    down += isDown[inputs[(start + width) % inputs.length]] - isDown[inputs[start]];
  }
  return down >= k;
}
