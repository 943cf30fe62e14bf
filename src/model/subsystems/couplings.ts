import type { CompiledModel } from "../compile.js";
import type { Group } from "../groups.js";
import type { CompiledGate } from "../structure.js";

/** Units, and gates with all that is under them, whose histories depend on one another. */
export interface Coupling {
  nodes: Iterable<number>;
  /** To follow "because". */
  reason: string;
}

/**
 * Every way in which the units of a model are not independent. With `untilFailure`, only what can act before the
 * system's first failure counts.
 */
export function* couplingsOf(model: CompiledModel, untilFailure: boolean): Generator<Coupling> {
  const unknown = unknownFeatureOf(model);
  if (unknown) yield { nodes: everything(model), reason: `the model has ${unknown}` };
  for (const group of model.groups) {
    const reason = whyUnitsInteract(group, untilFailure);
    if (reason) yield { nodes: unitsOf([group]), reason };
  }
  // A series system fails with its first unit, before any repair can begin.
  if (untilFailure && isSeries(model)) return;
  const repaired = model.groups.filter((group) => group.repair);
  if (countUnits(repaired) > model.crewCount) {
    const nodes = model.crewOrder === "risk" ? everything(model) : unitsOf(repaired);
    yield { nodes, reason: "units wait for repair crews" };
  }
  if (!untilFailure && model.suspendsWhileDown && mayRecover(model)) {
    yield { nodes: everything(model), reason: "units are suspended while the system is down" };
  }
}

function unknownFeatureOf({ source, structure }: CompiledModel): string | undefined {
  const key = ["dependencies", "restrictions", "commonCauses", "inspections"].find((key) => key in source);
  const gate = structure.gates.find(({ kind }) => /^(spare|priority)/.test(kind));
  return (
    key ?? gate?.kind ?? (source.components.some((component) => "replacement" in component) ? "replacement" : undefined)
  );
}

function whyUnitsInteract(group: Group, untilFailure: boolean): string | undefined {
  const { name, count, active, dormancy, switchover, repair, load } = group;
  // Hot spares that take over at once are just working units.
  if (active < count && (dormancy !== 1 || switchover)) return `${name} has spares`;
  if (load?.factors.some((factor) => factor !== 1)) return `${name} has a load`;
  return switchover && repair && !untilFailure ? `${name} has a switch-over time` : undefined;
}

/** A unit outside the tree can fail again and again, and each time be uncovered, so it rules this out. */
export function isSeries({ structure, groups }: CompiledModel): boolean {
  const isLeaky = groups.some(({ repair, coverage }) => repair && coverage < 1);
  return !isLeaky && structure.gates.every(isPlainOr);
}

export const isPlainOr = ({ kind, k, strict }: CompiledGate): boolean =>
  k === 1 && !strict && kind !== "not" && kind !== "xor";

/** Whether a unit that is down can come back up. */
export const isRestored = (group: Group): boolean =>
  group.repair !== undefined || (group.switchover !== undefined && group.active < group.count);

/** By node: 1 for a gate that a failure after time 0 can turn from true to false. */
export function reversibleGates({ structure, groups }: CompiledModel): Uint8Array {
  const { unitCount, gates, isCoherent } = structure;
  const isReversible = new Uint8Array(unitCount + gates.length);
  if (isCoherent) return isReversible;
  const changes = new Uint8Array(isReversible.length);
  for (const { life, first, count } of groups) if (life) changes.fill(1, first, first + count);
  gates.forEach(({ kind, strict, inputs }, index) => {
    changes[unitCount + index] = Number(inputs.some((input) => changes[input]));
    if (kind === "not" || kind === "xor" || strict) isReversible[unitCount + index] = changes[unitCount + index];
  });
  return isReversible;
}

const mayRecover = (model: CompiledModel) => model.groups.some(isRestored) || reversibleGates(model).includes(1);

export const countUnits = (groups: readonly Group[]): number => groups.reduce((sum, group) => sum + group.count, 0);

function* unitsOf(groups: readonly Group[]): Generator<number> {
  for (const { first, count } of groups) for (let unit = first; unit < first + count; unit++) yield unit;
}

function* everything({ groups, structure }: CompiledModel): Generator<number> {
  yield* unitsOf(groups);
  yield structure.unitCount + structure.gates.length - 1;
}
