import type { Fleet } from "../engine/fleet.js";
import { type State, WAITING } from "../engine/state.js";

/**
 * The load that each unit is likely to bear when its turn comes to fail. Under a load on the preceding run, that
 * depends on which of its predecessors have failed by then: in a random order, the nearest j that still work all go
 * first with a chance of 1 / (j + 1).
 */
export function anticipateLoads(state: State, loads: Float64Array): void {
  loads.set(state.load);
  for (const fleet of state.fleets) {
    if (!fleet.isLoadedByRun) continue;
    // Units with no failure within reach all come out alike.
    let amongSound = 0;
    let sinceFailure = 0;
    for (let unit = fleet.first; unit < fleet.end; unit++) {
      if (sinceFailure < fleet.loadReach) loads[unit] = loadByTurn(state, fleet, unit);
      else loads[unit] = amongSound ||= loadByTurn(state, fleet, unit);
      sinceFailure = state.status[unit] >= WAITING ? 0 : sinceFailure + 1;
    }
  }
}

function loadByTurn({ status }: State, { first, end, loadReach, loadFactors, isRing }: Fleet, unit: number): number {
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
