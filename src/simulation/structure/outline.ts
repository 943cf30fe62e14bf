import { foldConstants } from "../../exact/circuit/constants.js";
import type { CompiledModel } from "../../model/compile.js";
import { flatten } from "../../model/static-outline.js";
import type { Structure } from "../../model/structure.js";

/**
 * A static tree to steer by. It is the model's own, unless that has gates with a memory, dependencies or common causes.
 * Then it says roughly what must be down, and has further units for what else must be so.
 */
export interface Outline {
  structure: Structure;
  /** The further units: that a priority gate's inputs fail in order, by its index, and that a dependency acts, by its. */
  inOrder: Map<number, number>;
  acts: Map<number, number>;
}

const found = new WeakMap<CompiledModel, Outline>();

export function outlineOf(model: CompiledModel): Outline {
  const outline = found.get(model) ?? drawOutline(model);
  found.set(model, outline);
  return outline;
}

function drawOutline(model: CompiledModel): Outline {
  const { structure, dependencies } = model;
  const [inOrder, acts] = [new Map<number, number>(), new Map<number, number>()];
  if (!structure.dynamicFeature) return { structure: foldConstants(model), inOrder, acts };
  let { unitCount } = model;
  for (const [index, { kind }] of structure.gates.entries())
    if (kind === "priorityAnd" || kind === "priorityOr") inOrder.set(index, unitCount++);
  for (const [index, { probability }] of dependencies.entries()) if (probability < 1) acts.set(index, unitCount++);
  const coins = dependencies.map((_, index) => acts.get(index));
  return { structure: flatten(model, coins, unitCount, inOrder).structure, inOrder, acts };
}
