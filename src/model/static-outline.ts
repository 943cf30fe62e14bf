import type { CompiledModel } from "./compile.js";
import { type CompiledGate, canReverse, hasMemory, ruleOf } from "./gate-rules.js";
import type { Structure } from "./structure.js";

/** Each round of dependencies copies the gates that it changes, and rounds stop past this many inputs. */
const MOST_INPUTS = 1e6;

/**
 * A static tree for what must roughly be down for the top gate to be true. A common-cause event counts as a unit that
 * stays down. Dependencies are added round by round, as the engine does. `coins` has, for one that may not act, the
 * further unit that says whether it does, and
 * `inOrder` may have one for a gate with a memory, by its index.
 */
export function flatten(
  model: CompiledModel,
  coins: readonly (number | undefined)[],
  unitCount = model.unitCount,
  inOrder: ReadonlyMap<number, number> = new Map(),
): { structure: Structure; isComplete: boolean } {
  const { structure, dependencies, groups } = model;
  const gates: CompiledGate[] = [];
  let size = 0;
  const add = (gate: CompiledGate) => {
    size += gate.inputs.length;
    return unitCount + gates.push(gate) - 1;
  };
  const join = (kind: "and" | "or", inputs: number[]) => {
    const [k, width] = [kind === "or" ? 1 : inputs.length, inputs.length];
    return add({ kind, name: undefined, k, width, circular: false, strict: false, inputs: Int32Array.from(inputs) });
  };
  const own = Array.from(model.groupOf, (_, unit) => [unit]);
  for (const { first, strikes = [] } of groups) {
    for (const [index, units] of strikes.entries()) for (const unit of units) own[unit].push(first + index);
  }
  const rivals = rivalsOf(structure);
  /** By the model's node: the flat one that stands for it, given the rounds so far. */
  const nodes: number[] = [];
  const causes = own.map(() => new Map<number, number>());
  let changed = new Set(own.keys());
  for (let round = 0; changed.size > 0 && round <= dependencies.length && (round < 2 || size < MOST_INPUTS); round++) {
    for (const unit of changed) {
      const inputs = [...own[unit], ...causes[unit].values()];
      nodes[unit] = inputs.length === 1 ? unit : join("or", inputs);
    }
    structure.gates.forEach((gate, index) => {
      if (!gate.inputs.some((input) => changed.has(input))) return;
      changed.add(model.unitCount + index);
      const inputs = Array.from(gate.inputs.subarray(0, ruleOf(gate.kind).needsFirst), (input, position) => {
        // A shared spare may be lost to a rival whose first input is down.
        const others = gate.kind === "spare" && position > 0 ? (rivals.get(input) ?? []) : [];
        const claims = others.filter((first) => first !== gate.inputs[0]).flatMap((first) => nodes[first] ?? []);
        return claims.length > 0 ? join("or", [nodes[input], ...claims]) : nodes[input];
      });
      const order = inOrder.get(index);
      nodes[model.unitCount + index] = hasMemory(gate)
        ? join("and", order === undefined ? inputs : [...inputs, order])
        : add({ ...gate, inputs: Int32Array.from(inputs) });
    });
    const triggered = changed;
    changed = new Set();
    dependencies.forEach(({ trigger, disables }, index) => {
      if (!triggered.has(trigger) || round === dependencies.length) return;
      const coin = coins[index];
      const cause = coin === undefined ? nodes[trigger] : join("and", [nodes[trigger], coin]);
      for (const unit of disables) {
        causes[unit].set(index, cause);
        changed.add(unit);
      }
    });
  }
  const top = nodes[model.unitCount + structure.gates.length - 1];
  return { structure: below(top, unitCount, gates), isComplete: changed.size === 0 };
}

/** By input of spare gates: the first inputs of the gates that list it. */
function rivalsOf({ gates }: Structure): Map<number, number[]> {
  const rivals = new Map<number, number[]>();
  for (const { kind, inputs } of gates) {
    for (const input of kind === "spare" ? inputs : []) rivals.set(input, [...(rivals.get(input) ?? []), inputs[0]]);
  }
  return rivals;
}

function below(top: number, unitCount: number, all: readonly CompiledGate[]): Structure {
  const isNeeded = new Uint8Array(top + 1).fill(1, top);
  for (let node = top; node >= unitCount; node--) {
    if (isNeeded[node]) for (const input of all[node - unitCount].inputs) isNeeded[input] = 1;
  }
  const numbers = Int32Array.from(isNeeded, (_, node) => node);
  const gates: CompiledGate[] = [];
  for (let node = unitCount; node <= top; node++) {
    if (!isNeeded[node]) continue;
    const gate = all[node - unitCount];
    numbers[node] = unitCount + gates.push({ ...gate, inputs: gate.inputs.map((input) => numbers[input]) }) - 1;
  }
  return { unitCount, gates, isCoherent: !gates.some(canReverse) };
}
