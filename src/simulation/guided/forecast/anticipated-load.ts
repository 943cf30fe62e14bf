import { type State, WAITING } from "../../engine/state.js";
import type { UnitGroup } from "../../engine/unit-group.js";

/**
 * The load that each unit is likely to bear when its turn comes to fail. Under a load on the preceding run, that
 * depends on which of its predecessors have failed by then: in a random order, the nearest j that still work all go
 * first with a chance of 1 / (j + 1).
 */
export function anticipateLoads(state: State, group: UnitGroup, loads: Float64Array): void {
  const { status, load } = state;
  const { first, end, isLoadedByRun, loadReach } = group;
  // Units with no failure within reach all come out alike.
  let amongSound = 0;
  let sinceFailure = 0;
  for (let unit = first; unit < end; unit++) {
    if (!isLoadedByRun) loads[unit] = load[unit];
    else if (sinceFailure >= loadReach && amongSound > 0) loads[unit] = amongSound;
    else {
      loads[unit] = loadByTurn(status, group, unit);
      if (sinceFailure >= loadReach) amongSound = loads[unit];
    }
    sinceFailure = status[unit] >= WAITING ? 0 : sinceFailure + 1;
  }
}

function loadByTurn(
  status: Uint8Array,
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
