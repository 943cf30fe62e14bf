import type { Law } from "../../../distributions/types.js";
import { SPARE, WORKING } from "../../engine/state.js";
import type { UnitGroup } from "../../engine/unit-group.js";
import type { Scenario } from "./scenario.js";

/**
 * Adds the ways in which the last failure counts twice: the spare that it calls on is down too, until it has been
 * switched in. Returns the number of passes over the diagram.
 */
export function addSwitchover(scenario: Scenario, standby: UnitGroup, switchover: Law): number {
  const { window, scale, gain } = scenario;
  const { state, top, goal, focus, downTimes, savedChances: saved } = scenario.basis;
  const { chance, drift, slope, slopeDrift } = top;
  const spare = state.status.indexOf(SPARE, standby.first);
  const switchShare = Math.min(1, switchover.mean / window.length);
  const standbyStay = window.stayShare[standby.index];
  for (let unit = standby.first; unit < standby.end; unit++) saved[unit] = chance[unit];
  for (const { first, end } of focus.groups) drift.fill(0, first, end);
  let calls = 0;
  for (let unit = standby.first; unit < standby.end; unit++) {
    if (state.status[unit] !== WORKING) continue;
    drift[unit] = chance[unit] / standbyStay;
    calls += drift[unit];
    // An earlier failure in the group would have used up the only spare, unless it came within the switch-over too.
    if (standby.spares === 1) chance[unit] = Math.min(chance[unit], drift[unit] * switchShare);
  }
  chance[spare] = 1;
  const withSpare = top.findChance();
  top.findSlopes();
  const duration = goal === "failures" ? 1 : switchShare;
  const ways = duration * Math.max(0, calls * withSpare + top.findDrifts());
  scenario.importance += scale * ways;
  // The plain chance leaves out turnover, so these ways are weighed for the order as one stay's importance.
  const share = goal === "failures" ? standbyStay : 1;
  scenario.total += share * ways;
  scenario.addOrder(share * ways, standbyStay);
  for (const group of focus.groups) {
    const stayShare = window.stayShare[group.index];
    const use = goal === "failures" ? stayShare : window.shareOfUse(downTimes.outages[group.index]?.law, stayShare);
    for (let unit = group.first; unit < group.end; unit++) {
      if (chance[unit] === 1) continue;
      const asEarlier = duration * Math.max(0, calls * slope[unit] + slopeDrift[unit]);
      const inTime = group === standby && saved[unit] > chance[unit] ? chance[unit] / saved[unit] : 1;
      const asLast =
        drift[unit] > 0 ? window.shareOfUse(switchover, switchShare) * Math.max(0, withSpare + slope[unit]) : 0;
      gain[unit] += scale * (use * inTime * asEarlier + asLast);
      scenario.addOrder(share * asEarlier * chance[unit], stayShare);
    }
  }
  for (let unit = standby.first; unit < standby.end; unit++) chance[unit] = saved[unit];
  return 5;
}
