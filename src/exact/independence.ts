import { MethodError } from "../core/errors.js";
import { type CompiledModel, isStatic } from "../model/compile.js";
import type { Group } from "../model/groups.js";
import { canReverse } from "./circuit/circuit.js";
import { firstFailureHistory, type History, longRunHistory, pointHistory } from "./units.js";

// Each export gives the histories from which a question can be answered unit by unit, or names the feature in the way.

/** Histories under which the top event at a time means that the system has failed by then. */
export function historiesOfFirstFailure(model: CompiledModel): History[] {
  checkLivesAreIndependent(model);
  // A series system fails with its first unit, before any repair can begin. But a unit outside the tree can fail again
  // and again, and each time be uncovered.
  const isSeries = model.structure.isCoherent && model.structure.gates.every(({ k }) => k === 1);
  const repaired = model.groups.find(({ repair, coverage }) => repair && (!isSeries || coverage < 1));
  if (repaired) throw new MethodError(`${repaired.name} is repaired`);
  if (canRecover(model)) throw new MethodError("the tree is not coherent, so a failure can bring the system back up");
  return model.groups.map(firstFailureHistory);
}

/** Histories under which the top event means that the system is down: at finite times, or in the long run. */
export function historiesOfState(model: CompiledModel, isLongRun: boolean): History[] {
  checkLivesAreIndependent(model);
  const repaired = model.groups.filter((group) => group.repair);
  const delayed = repaired.find((group) => group.switchover);
  if (delayed) throw new MethodError(`${delayed.name} has a switch-over time`);
  if (countUnits(repaired) > model.crewCount) throw new MethodError("units wait for repair crews");
  if (model.suspendsWhileDown && (repaired.length > 0 || canRecover(model))) {
    throw new MethodError("units are suspended while the system is down");
  }
  if (!isLongRun) return model.groups.map(pointHistory);
  const periodic = repaired.filter(({ life, repair }) => life?.family === "fixed" && repair?.family === "fixed");
  if (countUnits(periodic) > 1) {
    throw new MethodError(`${periodic[0].name} has a fixed life and a fixed repair, so units can move in lock step`);
  }
  return model.groups.map(longRunHistory);
}

const countUnits = (groups: readonly Group[]) => groups.reduce((sum, group) => sum + group.count, 0);

function checkLivesAreIndependent({ groups }: CompiledModel): void {
  for (const { name, count, active, dormancy, switchover, load } of groups) {
    // Hot spares that take over at once are just working units.
    if (active < count && (dormancy !== 1 || switchover)) throw new MethodError(`${name} has spares`);
    if (load?.factors.some((factor) => factor !== 1)) throw new MethodError(`${name} has a load`);
  }
}

/** Whether some gate that is not coherent depends on a unit that can fail after time 0. */
function canRecover(model: CompiledModel): boolean {
  const { unitCount, gates, isCoherent } = model.structure;
  if (isCoherent || isStatic(model)) return false;
  const changes = new Uint8Array(unitCount + gates.length);
  for (const { life, first, count } of model.groups) if (life) changes.fill(1, first, first + count);
  return gates.some((gate, index) => {
    changes[unitCount + index] = Number(gate.inputs.some((input) => changes[input]));
    return changes[unitCount + index] && canReverse(gate);
  });
}
