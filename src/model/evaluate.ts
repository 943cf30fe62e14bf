import type { CompiledGate, Structure } from "./structure.js";

/** The structure function from scratch: whether the top gate is true when the units marked 1 are down. */
export function evaluateStructure({ unitCount, gates }: Structure, unitIsDown: ArrayLike<number>): boolean {
  const isDown = new Uint8Array(unitCount + gates.length);
  isDown.set(unitIsDown);
  for (const [index, gate] of gates.entries()) isDown[unitCount + index] = evaluateGate(gate, isDown) ? 1 : 0;
  return isDown[isDown.length - 1] === 1;
}

function evaluateGate(gate: CompiledGate, isDown: Uint8Array): boolean {
  const { kind, k, width, circular, inputs } = gate;
  if (gate.strict)
    return hasOnlyLongRuns(
      gate,
      Uint8Array.from(inputs, (node) => isDown[node]),
    );
  let down = 0;
  for (let i = 0; i < width; i++) down += isDown[inputs[i]];
  if (kind === "not") return down === 0;
  if (kind === "xor") return down % 2 === 1;
  const lastStart = circular ? inputs.length - 1 : inputs.length - width;
  for (let start = 0; start < lastStart && down < k; start++) {
    down += isDown[inputs[(start + width) % inputs.length]] - isDown[inputs[start]];
  }
  return down >= k;
}

/** The strict gate: there is a run of down inputs, and none is shorter than k. */
export function hasOnlyLongRuns({ k, circular }: CompiledGate, inputIsDown: Uint8Array): boolean {
  const size = inputIsDown.length;
  // A ring is cut open at an input that is up, so that no run is split.
  const start = circular ? inputIsDown.indexOf(0) + 1 : 0;
  let run = 0;
  let hasRun = false;
  for (let i = 0; i <= size; i++) {
    if (i < size && inputIsDown[(start + i) % size]) run++;
    else if (run > 0) {
      if (run < k) return false;
      hasRun = true;
      run = 0;
    }
  }
  return hasRun;
}
