import { LimitError } from "../../core/errors.js";
import type { CompiledModel } from "../../model/compile.js";
import { State } from "../engine/state.js";
import { seriesPartsOf } from "../guided/series-parts.js";
import { groupTimesOf } from "../long-run/group-times.js";
import { Distance } from "../structure/distance.js";
import type { Setting } from "./plan.js";

/** With this many units down as a rule, the thresholds of RESTART are close, and the guided forecast is at its worst. */
const BUSY = 0.5;
const FLEET = { leastDown: 0.05, fewestLevels: 8 };

export function isBusy(setting: Setting, model: CompiledModel): boolean {
  return typicalDownCount(setting, model) >= BUSY;
}

/** Whether units are often down, and many must be for the system to fail. */
export function isBusyFleet(setting: Setting, model: CompiledModel): boolean {
  if (typicalDownCount(setting, model) < FLEET.leastDown) return false;
  try {
    return smallestCutOf(model) >= FLEET.fewestLevels;
  } catch (error) {
    if (error instanceof LimitError) return false;
    throw error;
  }
}

export function smallestCutOf(model: CompiledModel): number {
  return Math.min(new Distance(new State(model)).now(), model.unitCount);
}

/** Roughly, in the busiest part, and only of the units that come and go: the forecast is good for those that fail once. */
function typicalDownCount({ episode }: Setting, model: CompiledModel): number {
  const horizon = episode.kind === "mission" ? episode.times[episode.times.length - 1] : undefined;
  const at = episode.kind === "stretch" ? episode.between?.[1] : horizon;
  const counts = groupTimesOf(model).map((times) => {
    if (!times.isRestored) return 0;
    const { group } = times;
    const share = 1 / (1 + times.lifeAt(at) / times.downTime);
    return (
      group.spec.active * (horizon === undefined ? share : Math.min(group.exposure(group.spec.age, horizon), share))
    );
  });
  return Math.max(...seriesPartsOf(model).map(({ groups }) => groups.reduce((sum, index) => sum + counts[index], 0)));
}
