import type { CompiledModel } from "../../model/compile.js";
import type { CompiledGate, Structure } from "../../model/structure.js";

const [OPEN, FALSE, TRUE] = [0, 1, 2];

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

  const gates = structure.gates.map((gate, index): CompiledGate => {
    const { kind, inputs } = gate;
    if (!["and", "or", "atLeast", "not", "xor"].includes(kind) || inputs.every((input) => states[input] === OPEN))
      return gate;
    const open = inputs.filter((input) => states[input] === OPEN);
    const trues = inputs.reduce((count, input) => count + Number(states[input] === TRUE), 0);
    const decided = (isTrue: boolean): CompiledGate => {
      states[structure.unitCount + index] = isTrue ? TRUE : FALSE;
      const [same, opposite] = isTrue ? [always, never] : [never, always];
      return {
        ...gate,
        kind: same < 0 ? "not" : "or",
        k: 1,
        width: 1,
        inputs: Int32Array.of(same < 0 ? opposite : same),
      };
    };
    if (kind === "not") return decided(trues === 0);
    if (kind === "xor") return open.length === 0 ? decided(trues % 2 === 1) : gate;
    const k = gate.k - trues;
    return k <= 0 || k > open.length ? decided(k <= 0) : { ...gate, k, width: open.length, inputs: open };
  });
  return { ...structure, gates };
}
