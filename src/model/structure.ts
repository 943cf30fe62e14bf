import { refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { type CompiledGate, canReverse, hasMemory } from "./gate-rules.js";
import { Linker } from "./linker.js";
import type { UnitNames } from "./names.js";
import type { Model, Restriction } from "./types.js";

export type { CompiledGate };

/**
 * The fault tree as a graph. Nodes 0 … unitCount − 1 are the units, and gate `g` is node `unitCount + g`.
 * Every gate comes after its inputs, and feeds a trigger, a restriction or the top gate, which is the last.
 */
export interface Structure {
  readonly unitCount: number;
  readonly gates: readonly CompiledGate[];
  /** No `not`, `xor` or strict gate: a further failure never brings the system back up. */
  readonly isCoherent: boolean;
  /** What keeps the top gate from being a function of units that fail by themselves, if anything does. */
  readonly dynamicFeature?: string;
}

export interface CompiledDependency {
  readonly trigger: number;
  readonly disables: Int32Array;
  readonly probability: number;
}

export interface CompiledRestriction {
  readonly rule: Restriction["rule"];
  readonly inputs: Int32Array;
}

/** Links all that refers to gates. */
export function compileStructure(model: Model, names: UnitNames, unitCount: number) {
  const linker = new Linker(model, names, unitCount);
  linker.link(model.failsWhen, "failsWhen");
  const top = linker.gates.splice(-1);
  const dependencies = (model.dependencies ?? []).map(
    ({ trigger, disables, probability = 1 }, index): CompiledDependency => {
      const path = `dependencies[${index}]`;
      const nodes = linker.link(trigger, `${path}.trigger`);
      if (nodes.length > 1) refuse(`${path}.trigger`, `one unit or a gate, not a group of ${nodes.length}`, trigger);
      return { trigger: nodes[0], disables: names.resolveAll(disables, `${path}.disables`), probability };
    },
  );
  const restrictions = (model.restrictions ?? []).map(({ rule, of }, index): CompiledRestriction => {
    const inputs = of.flatMap((input, i) => linker.link(input, `restrictions[${index}].of[${i}]`));
    if (new Set(inputs).size < Math.max(2, inputs.length)) {
      throw new InputError(`restrictions[${index}].of needs at least two inputs, and none twice`);
    }
    return { rule, inputs: Int32Array.from(inputs) };
  });
  const gates = linker.gates.concat(top);
  linker.checkUnusedGates();
  const withMemory = gates.find(hasMemory);
  const key = (["dependencies", "restrictions", "commonCauses"] as const).find((each) => model[each]?.length);
  const dynamicFeature = withMemory ? `a ${withMemory.kind} gate` : key;
  const structure: Structure = {
    unitCount,
    gates,
    isCoherent: !gates.some(canReverse),
    ...(dynamicFeature && { dynamicFeature }),
  };
  return { structure, dependencies, restrictions };
}
