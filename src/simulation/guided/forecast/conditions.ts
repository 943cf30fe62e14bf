import { ACTING, IDLE } from "../../engine/region-solver.js";
import type { State } from "../../engine/state.js";
import { outlineOf } from "../../structure/outline.js";

/** A repair may clear a wrong order, or a dependency that did not act. It is then taken to leave this share of the chance. */
const SECOND_CHANCE = 0.3;

/** Fills in the chances of an outline's further units, from what the gates and dependencies remember. */
export function setConditions(state: State, chance: Float64Array, mayRecover: boolean): void {
  const { regions, memory, model, structure } = state;
  if (!regions) return;
  const { inOrder, acts } = outlineOf(model);
  const again = mayRecover ? SECOND_CHANCE : 0;
  for (const [index, unit] of inOrder) {
    const { inputs, kind } = model.structure.gates[index];
    const cell = regions.cellOfGate[model.unitCount + index];
    const isBlocked = !memory[cell] && memory.subarray(cell + 1, cell + 1 + inputs.length).includes(1);
    const up = kind === "priorityAnd" ? inputs.reduce((count, node) => count + 1 - structure.isDown[node], 0) : 0;
    // The chance that the rest follow in order, once the right one has failed next.
    chance[unit] = isBlocked ? again : 1;
    for (let count = 2; count < up; count++) chance[unit] /= count;
  }
  for (const [index, unit] of acts) {
    const cell = memory[regions.cellOfDependency[index]];
    chance[unit] = cell === ACTING ? 1 : model.dependencies[index].probability * (cell === IDLE ? 1 : again);
  }
}
