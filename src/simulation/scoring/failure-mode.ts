import type { State } from "../engine/state.js";

/**
 * Why a system is down, as a key: `cut 2 5` for a minimal set of down units that is enough, or `uncovered 3` for an
 * uncovered fault. Where several such sets are down at once, it is the one whose units are listed first.
 */
export function failureModeOf({ structure, isUncovered, model }: State): string {
  if (!structure.topIsTrue) return `uncovered ${isUncovered.indexOf(1)}`;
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

/** The key under which modes are pooled once there are too many to keep apart. */
export const OTHER_MODES = "other";

export function parseFailureMode(key: string): { cause: "cut set" | "uncovered" | "other"; units: number[] } {
  const [kind, ...units] = key.split(" ");
  return { cause: kind === "cut" ? "cut set" : kind === OTHER_MODES ? "other" : "uncovered", units: units.map(Number) };
}
