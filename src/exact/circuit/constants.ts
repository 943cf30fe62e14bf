import type { CompiledModel } from "../../model/compile.js";
import type { CompiledGate, Structure } from "../../model/structure.js";

const [OPEN, FALSE, TRUE] = [0, 1, 2];
const FOLDED_KINDS = ["and", "or", "atLeast", "not", "xor"];

/** By node: whether a unit has a certain probability of 0 or 1. */
function statesOfUnits({ groups, structure, parameters }: CompiledModel): Uint8Array {
  const states = new Uint8Array(structure.unitCount + structure.gates.length);
  const varying = parameters?.slots.filter(({ cell }) => cell.isUncertain || cell.isTimed || cell.isUnknown);
  const isVarying = new Set(varying?.map(({ component }) => component));
  groups.forEach((group, index) => {
    if (group.life || isVarying.has(index) || (group.probability > 0 && group.probability < 1)) return;
    states.fill(group.probability === 1 ? TRUE : FALSE, group.first, group.first + group.count);
  });
  return states;
}

/**
 * The model's tree without its units of probability 0 and 1, which plant models use as switches. It has the same
 * probability and the same numbering. A gate that they decide is left as a function of one of them.
 */
export function foldConstants(model: CompiledModel): Structure {
  const { structure } = model;
  const states = statesOfUnits(model);
  const [never, always] = [states.indexOf(FALSE), states.indexOf(TRUE)];
  if (never < 0 && always < 0) return structure;

  const decide = (gate: CompiledGate, node: number, isTrue: boolean): CompiledGate => {
    states[node] = isTrue ? TRUE : FALSE;
    const [same, opposite] = isTrue ? [always, never] : [never, always];
    return {
      ...gate,
      kind: same < 0 ? "not" : "or",
      k: 1,
      width: 1,
      inputs: Int32Array.of(same < 0 ? opposite : same),
    };
  };
  // A gate that is left with one input is passed over by those that use it.
  const standIns = Int32Array.from(states.keys());
  const gates = structure.gates.map((gate, index): CompiledGate => {
    const { kind, inputs } = gate;
    if (!FOLDED_KINDS.includes(kind)) return gate;
    const node = structure.unitCount + index;
    const open: number[] = [];
    let trues = 0;
    for (const input of inputs) {
      if (states[input] === OPEN) open.push(standIns[input]);
      else if (states[input] === TRUE) trues++;
    }
    if (kind === "not" || kind === "xor") {
      return open.length > 0 ? gate : decide(gate, node, kind === "not" ? trues === 0 : trues % 2 === 1);
    }
    const k = gate.k - trues;
    if (k <= 0 || k > open.length) return decide(gate, node, k <= 0);
    if (open.length === 1) standIns[node] = open[0];
    return { ...gate, k, width: open.length, inputs: Int32Array.from(open) };
  });
  return { ...structure, gates };
}
