import type { CompiledModel } from "../compile.js";
import { canReverse, hasMemory } from "../gate-rules.js";
import type { Group } from "../groups.js";
import type { CompiledGate } from "../structure.js";

/** Units, and gates with all that is under them, whose histories depend on one another. */
export interface Coupling {
  nodes: Iterable<number>;
  /** To follow "because". */
  reason: string;
}

/**
 * Every way in which a model is not a static tree of independent units. With `untilFailure`, only what can act before
 * the system's first failure counts.
 */
export function couplingsOf(model: CompiledModel, untilFailure: boolean): Coupling[] {
  const couplings = [...localCouplings(model, untilFailure)];
  // A series system fails with its first unit, before any repair can begin.
  if (untilFailure && couplings.length === 0 && isSeries(model)) return couplings;
  const repaired = model.groups.filter((group) => group.repair);
  if (countUnits(repaired) > model.crewCount) {
    const nodes = model.crewOrder === "risk" ? everything(model) : unitsOf(repaired);
    couplings.push({ nodes, reason: "units wait for repair crews" });
  }
  if (!untilFailure && model.suspendsWhileDown && mayRecover(model)) {
    couplings.push({ nodes: everything(model), reason: "units are suspended while the system is down" });
  }
  return couplings;
}

function* localCouplings(model: CompiledModel, untilFailure: boolean): Generator<Coupling> {
  for (const group of model.groups) {
    const reason = whyUnitsInteract(group, untilFailure);
    if (reason) yield { nodes: unitsOf([group]), reason };
  }
  for (const [index, gate] of model.structure.gates.entries()) {
    if (hasMemory(gate)) yield { nodes: [model.unitCount + index], reason: `the tree has a ${gate.kind} gate` };
  }
  for (const { trigger, disables } of model.dependencies) {
    yield { nodes: [trigger, ...disables], reason: "the model has dependencies" };
  }
  for (const { rule, inputs } of model.restrictions) yield { nodes: inputs, reason: `the model has a ${rule}` };
  for (const { units } of model.commonCauses) yield { nodes: units, reason: "units have a common cause" };
  for (const { units, every } of model.inspections) {
    if (typeof every !== "number") yield { nodes: units, reason: "inspections come at random" };
  }
}

function whyUnitsInteract(group: Group, untilFailure: boolean): string | undefined {
  const { name, count, active, dormancy, switchover, load } = group;
  // Hot spares that take over at once are just working units.
  if (active < count && (dormancy !== 1 || switchover)) return `${name} has spares`;
  if (load?.factors.some((factor) => factor !== 1)) return `${name} has a load`;
  const isSwitchedIn = switchover && (group.repair || group.replacement);
  return isSwitchedIn && (group.replacement || !untilFailure) ? `${name} has a switch-over time` : undefined;
}

/** A unit outside the tree can fail again and again, and each time be uncovered, so it rules this out. */
export function isSeries(model: CompiledModel): boolean {
  if (!model.structure.gates.every(isPlainOr)) return false;
  const isRestored = restoredUnits(model);
  return !model.groups.some(
    ({ first, count, coverage }) => coverage < 1 && isRestored.subarray(first, first + count).includes(1),
  );
}

export const isPlainOr = (gate: CompiledGate): boolean => gate.k === 1 && !canReverse(gate) && !hasMemory(gate);

/** By unit: 1 if it can come back up after being down. */
export function restoredUnits({ unitCount, groups, inspections }: CompiledModel): Uint8Array {
  const isRestored = new Uint8Array(unitCount);
  for (const { first, count, repair, switchover, active, replacement } of groups) {
    if (repair || replacement?.takes || (switchover && (active < count || replacement))) {
      isRestored.fill(1, first, first + count);
    }
  }
  for (const { units } of inspections) for (const unit of units) isRestored[unit] = 1;
  return isRestored;
}

/** By node: 1 for a gate that a failure after time 0 can turn from true to false. */
export function reversibleGates({ structure, groups, dependencies }: CompiledModel): Uint8Array {
  const { unitCount, gates, isCoherent } = structure;
  const isReversible = new Uint8Array(unitCount + gates.length);
  if (isCoherent) return isReversible;
  const changes = new Uint8Array(isReversible.length);
  for (const { life, first, count } of groups) if (life) changes.fill(1, first, first + count);
  for (const { disables } of dependencies) for (const unit of disables) changes[unit] = 1;
  gates.forEach((gate, index) => {
    changes[unitCount + index] = Number(gate.inputs.some((input) => changes[input]));
    if (canReverse(gate)) isReversible[unitCount + index] = changes[unitCount + index];
  });
  return isReversible;
}

const mayRecover = (model: CompiledModel) => restoredUnits(model).includes(1) || reversibleGates(model).includes(1);

export const countUnits = (groups: readonly Group[]): number => groups.reduce((sum, group) => sum + group.count, 0);

function* unitsOf(groups: readonly Group[]): Generator<number> {
  for (const { first, count } of groups) for (let unit = first; unit < first + count; unit++) yield unit;
}

function* everything({ groups, structure }: CompiledModel): Generator<number> {
  yield* unitsOf(groups);
  yield structure.unitCount + structure.gates.length - 1;
}
