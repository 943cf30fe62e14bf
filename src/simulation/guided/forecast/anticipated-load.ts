import { type State, WAITING } from "../../engine/state.js";
import type { UnitGroup } from "../../engine/unit-group.js";

/**
 * The load that each unit is likely to bear when its turn comes to fail. Under a load on the preceding run, that
 * depends on which of its predecessors have failed by then: in a random order, the nearest j that still work all go
 * first with a chance of 1 / (j + 1).
 */
export function anticipateLoads(state: State, groups: UnitGroup[], loads: Float64Array): void {
  for (const group of groups) {
    if (!group.isLoadedByRun) {
      for (let unit = group.first; unit < group.end; unit++) loads[unit] = state.load[unit];
      continue;
    }
    // Units with no failure within reach all come out alike.
    let amongSound = 0;
    let sinceFailure = 0;
    for (let unit = group.first; unit < group.end; unit++) {
      if (sinceFailure < group.loadReach) loads[unit] = loadByTurn(state, group, unit);
      else loads[unit] = amongSound ||= loadByTurn(state, group, unit);
      sinceFailure = state.status[unit] >= WAITING ? 0 : sinceFailure + 1;
    }
  }
}

function loadByTurn(
  { status }: State,
  { first, end, loadReach, loadFactors, isRing }: UnitGroup,
  unit: number,
): number {
  const reach = Math.min(loadReach, (isRing ? end - 1 : unit) - first);
  let load = 0;
  let working = 0;
  for (let run = 0; run < reach; run++) {
    const before = unit - run - 1;
    if (status[before < first ? before + end - first : before] >= WAITING) continue;
    working++;
    load += loadFactors[run] / (working * (working + 1));
  }
  return load + loadFactors[reach] / (working + 1);
}
