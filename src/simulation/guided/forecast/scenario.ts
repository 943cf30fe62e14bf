import type { Law } from "../../../distributions/types.js";
import { SPARE, type State, WORKING } from "../../engine/state.js";
import type { UnitGroup } from "../../engine/unit-group.js";
import type { Goal } from "../../planning/plan.js";
import type { FlatDiagram } from "../../structure/flat-diagram.js";
import type { TopChance } from "../../structure/top-chance.js";
import type { Focus } from "../focus.js";
import { meanFade } from "../importance-function.js";
import type { DownTimes } from "./down-times.js";
import { RiskWindow } from "./risk-window.js";

/** Plain events that cost about as much as one pass over one decision, or over one unit. */
const COST_OF_DECISION = 5 / 128;
const COST_OF_UNIT = 5 / 32;

/** In plain events. */
export function costOfScenario({ asks }: FlatDiagram, unitCount: number, passes = 2): number {
  return COST_OF_DECISION * asks.length * passes + COST_OF_UNIT * unitCount + 2;
}

/**
 * One way to fail: the units that stay down for a while do so, and enough of the others fail within that window.
 * The others are treated as independent, so this is a forecast and not a result. Its errors cost time, never bias.
 */
export class Scenario {
  readonly window: RiskWindow;
  /** The chance that the window comes about at all. The caller sets it. */
  likelihood = 1;

  /** The score expected. */
  importance = 0;
  /** How many more failures it takes, on average over the ways. */
  order = 0;
  /** The power of the window's length with which `importance` grows. */
  growth = 0;
  /** The row of corrections that applies. */
  row = 0;
  /** By unit: how much the importance rises if it fails now. */
  readonly gain: Float64Array;
  private readonly orderByGroup: Float64Array;
  private readonly saved: Float64Array;
  /** What the chance of the top gate is multiplied by, to give a score. */
  private scale = 1;
  /** The chance of all the ways, by which `order` and `growth` are averaged. */
  private total = 0;

  constructor(
    private readonly state: State,
    private readonly focus: Focus,
    private readonly downTimes: DownTimes,
    private readonly top: TopChance,
    private readonly goal: Goal,
    loads: Float64Array,
  ) {
    this.gain = new Float64Array(state.model.unitCount);
    this.window = new RiskWindow(state, focus, downTimes, top, loads);
    this.saved = new Float64Array(state.model.unitCount);
    this.orderByGroup = new Float64Array(state.groups.length);
  }

  /** Returns the cost, in plain events. */
  assess(distance: number): number {
    const { top, goal, window } = this;
    window.fill(distance);
    this.scale = this.likelihood * (goal === "downTime" ? window.length : 1);
    this.importance = this.scale * +window.hasLastingUncoveredFault();
    this.total = this.order = this.growth = 0;
    let passes = this.addPlainFailures();
    if (window.freeCrews === 1) this.addBlocking();
    for (const group of this.focus.groups)
      if (group.switchover && group.spares > 0) passes += this.addSwitchover(group, group.switchover);
    if (!this.state.isPlain) window.discountWear(this.gain);
    const someComeAndGo = this.growth < 0.8 * this.order;
    this.order = this.total > 0 ? this.order / this.total : 0;
    this.growth = (this.total > 0 ? this.growth / this.total : 0) + +(goal === "downTime" || someComeAndGo);
    return costOfScenario(top.diagram, this.focus.unitCount, passes);
  }

  /** Returns the number of passes over the diagram. */
  private addPlainFailures(): number {
    const { top, scale } = this;
    const chance = top.findChance();
    top.findSlopes();
    const counts = this.window.hasTurnover && this.goal === "failures";
    this.importance += scale * (chance + (counts ? Math.max(0, top.findDrifts()) : 0));
    this.total += chance;
    for (const group of this.focus.groups) {
      const stayShare = this.window.stayShare[group.index];
      const ownScale = scale * this.shareOfUse(this.downTimes.outages[group.index]?.law, stayShare);
      let order = 0;
      for (let unit = group.first; unit < group.end; unit++) {
        const slope = Math.max(0, top.slope[unit]);
        if (top.chance[unit] < 1) order += slope * top.chance[unit];
        // While this unit is down, the others fail and come back many times over, and each time is another chance.
        this.gain[unit] = ownScale * (counts ? slope + stayShare * Math.max(0, top.slopeDrift[unit]) : slope);
      }
      this.addOrder(order, stayShare);
      this.orderByGroup[group.index] = order;
    }
    return counts ? 4 : 2;
  }

  /** Any failure at all may take the last free crew for a long repair, during which no other unit comes back. */
  private addBlocking(): void {
    const { total, orderByGroup } = this;
    const { length, stayShare } = this.window;
    let order = 0;
    let logStay = 0;
    for (const { index } of this.focus.groups) {
      if (stayShare[index] === 1 || !(total > 0)) continue;
      order += orderByGroup[index] / total;
      logStay += (orderByGroup[index] / total) * Math.log(stayShare[index]);
    }
    for (const { index, first, end, repair } of this.focus.groups) {
      const strata = this.downTimes.strata[index];
      if (!strata || order === 0) continue;
      const blockedShare = Math.min(1, strata.effectiveLength(order + +(this.goal === "downTime")) / length);
      const chance = Math.min(1, total * Math.exp(order * Math.log(blockedShare) - logStay));
      const gain = this.scale * this.shareOfUse(repair, blockedShare) * chance;
      for (let unit = first; unit < end; unit++) this.gain[unit] += gain;
    }
  }

  /** Multiplies the forecast, for a window that turns out to have been misjudged. */
  rescale(factor: number): void {
    this.importance *= factor;
    for (const { first, end } of this.focus.groups)
      for (let unit = first; unit < end; unit++) this.gain[unit] *= factor;
  }

  /** The last failure may count twice: the spare that it calls on is down too, until it has been switched in. */
  private addSwitchover(standby: UnitGroup, switchover: Law): number {
    const { state, top, goal } = this;
    const { chance, drift, slope, slopeDrift } = top;
    const spare = state.status.indexOf(SPARE, standby.first);
    const switchShare = Math.min(1, switchover.mean / this.window.length);
    for (let unit = standby.first; unit < standby.end; unit++) this.saved[unit] = chance[unit];
    for (const { first, end } of this.focus.groups) drift.fill(0, first, end);
    let calls = 0;
    for (let unit = standby.first; unit < standby.end; unit++) {
      if (state.status[unit] === WORKING) drift[unit] = chance[unit] / this.window.stayShare[standby.index];
      calls += drift[unit];
      // An earlier failure in the group would have used up the only spare, unless it came within the switch-over too.
      if (standby.spares === 1 && state.status[unit] === WORKING)
        chance[unit] = Math.min(chance[unit], drift[unit] * switchShare);
    }
    chance[spare] = 1;
    const withSpare = top.findChance();
    top.findSlopes();
    const duration = goal === "failures" ? 1 : switchShare;
    const ways = duration * Math.max(0, calls * withSpare + top.findDrifts());
    this.importance += this.scale * ways;
    // The plain chance leaves out turnover, so these ways are weighed for the order as one stay's importance.
    const share = goal === "failures" ? this.window.stayShare[standby.index] : 1;
    this.total += share * ways;
    this.addOrder(share * ways, this.window.stayShare[standby.index]);
    for (const group of this.focus.groups) {
      const stayShare = this.window.stayShare[group.index];
      const use =
        goal === "failures" ? stayShare : this.shareOfUse(this.downTimes.outages[group.index]?.law, stayShare);
      for (let unit = group.first; unit < group.end; unit++) {
        if (chance[unit] === 1) continue;
        const asEarlier = duration * Math.max(0, calls * slope[unit] + slopeDrift[unit]);
        const inTime = group === standby && this.saved[unit] > chance[unit] ? chance[unit] / this.saved[unit] : 1;
        const asLast =
          drift[unit] > 0 ? this.shareOfUse(switchover, switchShare) * Math.max(0, withSpare + slope[unit]) : 0;
        this.gain[unit] += this.scale * (use * inTime * asEarlier + asLast);
        this.addOrder(share * asEarlier * chance[unit], stayShare);
      }
    }
    for (let unit = standby.first; unit < standby.end; unit++) chance[unit] = this.saved[unit];
    return 5;
  }

  private addOrder(order: number, stayShare: number): void {
    this.order += order;
    if (stayShare === 1) this.growth += order;
  }

  /** The mean, over the next `span`, of the share of a failure's gain that is left as the window runs out. */
  meanFade(span: number): number {
    return meanFade(Math.min(1, span / this.window.length), this.growth);
  }

  /** How much of the goal a unit can serve if it goes down now, for a time that follows this law. */
  private shareOfUse(downTime: Law | undefined, stayShare: number): number {
    if (this.goal === "failures" || stayShare === 1 || !downTime) return 1;
    // Steps towards the horizon halve the time left, so a failure in this step must stay for at least half of it.
    return this.goal === "downTime" ? stayShare : downTime.survival(this.window.length / 2);
  }
}
