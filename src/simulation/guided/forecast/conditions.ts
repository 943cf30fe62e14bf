import { ACTING, IDLE } from "../../engine/region-solver.js";
import type { State } from "../../engine/state.js";
import { outlineOf } from "../../structure/outline.js";

/** Fills in the chances of an outline's further units, from what the gates and dependencies remember. */
export function setConditions(state: State, chance: Float64Array): void {
  const { regions, memory, model, structure } = state;
  if (!regions) return;
  const { inOrder, acts } = outlineOf(model);
  for (const [index, unit] of inOrder) {
    const { inputs, kind } = model.structure.gates[index];
    const cell = regions.cellOfGate[model.unitCount + index];
    const isBlocked = !memory[cell] && memory.subarray(cell + 1, cell + 1 + inputs.length).includes(1);
    const up = kind === "priorityAnd" ? inputs.reduce((count, node) => count + 1 - structure.isDown[node], 0) : 0;
    // The chance that the rest follow in order, once the right one has failed next.
    chance[unit] = +!isBlocked;
    for (let count = 2; count < up; count++) chance[unit] /= count;
  }
  for (const [index, unit] of acts) {
    const cell = memory[regions.cellOfDependency[index]];
    chance[unit] = cell === IDLE ? model.dependencies[index].probability : +(cell === ACTING);
  }
}
