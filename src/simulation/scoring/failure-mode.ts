import { evaluateStructure } from "../../model/evaluate.js";
import { type State, SWITCHING } from "../engine/state.js";
import { outlineOf } from "../structure/outline.js";

/**
 * Why a system is down, as a key: `cut 2 5` for a minimal set of down units that is enough, or `uncovered 3` for an
 * uncovered fault. Where several such sets are down at once, it is the one whose units are listed first.
 */
export function failureModeOf(state: State): string {
  const { structure, isUncovered, model } = state;
  if (!structure.topIsTrue) return `uncovered ${isUncovered.indexOf(1)}`;
  if (state.regions) return ["cut", ...neededInOutline(state)].join(" ");
  const needed: number[] = [];
  const spared: number[] = [];
  for (let unit = model.unitCount - 1; unit >= 0; unit--) {
    if (!structure.isDown[unit]) continue;
    structure.flip(unit);
    if (structure.topIsTrue) spared.push(unit);
    else {
      needed.unshift(unit);
      structure.flip(unit);
    }
  }
  for (const unit of spared) structure.flip(unit);
  return ["cut", ...needed].join(" ");
}

/** Gates with a memory cannot be asked what if, so the outline is. All the failed units, where that is not true of them. */
function neededInOutline({ model, status }: State): number[] {
  const { structure } = outlineOf(model);
  const isDown = new Uint8Array(structure.unitCount).map(
    (_, unit) => +(unit >= model.unitCount || status[unit] >= SWITCHING),
  );
  const down = [...status.keys()].filter((unit) => isDown[unit]);
  for (const unit of down.toReversed()) {
    isDown[unit] = 0;
    if (!evaluateStructure(structure, isDown)) isDown[unit] = 1;
  }
  return down.filter((unit) => isDown[unit]);
}

/** The key under which modes are pooled once there are too many to keep apart. */
export const OTHER_MODES = "other";

export function parseFailureMode(key: string): { cause: "cut set" | "uncovered" | "other"; units: number[] } {
  const [kind, ...units] = key.split(" ");
  return { cause: kind === "cut" ? "cut set" : kind === OTHER_MODES ? "other" : "uncovered", units: units.map(Number) };
}
