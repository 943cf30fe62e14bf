import type { UnitGroup } from "../../engine/unit-group.js";
import type { FlatDiagram } from "../../structure/flat-diagram.js";
import { meanFade } from "../importance-function.js";
import type { ForecastBasis } from "./basis.js";
import { RiskWindow } from "./risk-window.js";
import { addSwitchover } from "./switchover.js";

/** Plain events that cost about as much as one pass over one decision, or over one unit. */
const COST_OF_DECISION = 5 / 128;
const COST_OF_UNIT = 5 / 32;

/** In plain events. */
export function costOfScenario({ asks }: FlatDiagram, unitCount: number, passes = 2): number {
  return COST_OF_DECISION * asks.length * passes + costOfUnits(unitCount);
}

export function costOfUnits(count: number): number {
  return COST_OF_UNIT * count + 2;
}

/**
 * One way to fail: the units that stay down for a while do so, and enough of the others fail within that window.
 * The others are treated as independent, so this is a forecast and not a result. Its errors cost time, never bias.
 */
export class Scenario {
  readonly window: RiskWindow;
  /** What the chance of the top gate is multiplied by, to give a score. */
  scale = 0.5;
  /** The chance of all the ways, by which `order` and `growth` are averaged. */
  total = 0.5;

  /** The score expected. */
  importance = 0.5;
  /** How many more failures it takes, on average over the ways. */
  order = 0.5;
  /** The power of the window's length with which `importance` grows. */
  growth = 0.5;
  /** The row of corrections that applies. */
  row = 0;
  /** By unit: how much the importance rises if it fails now, but for its group's `gainFactor`. */
  readonly gain: Float64Array;
  /** The share of those gains that is left as the window runs out, on average over the span given to `fadeOver`. */
  fade = 0.5;
  private gainScale = 0.5;
  /** `order`, had each unit to fail under the load that it bears now. */
  private orderAtPresentLoads = 0.5;
  private readonly orderByGroup: Float64Array;

  constructor(readonly basis: ForecastBasis) {
    const { model, groups } = basis.state;
    this.gain = new Float64Array(model.unitCount);
    this.window = new RiskWindow(basis);
    this.orderByGroup = new Float64Array(groups.length);
  }

  /** Call once the window is set. `likelihood` is its chance of coming about. Returns the cost, in plain events. */
  assess(kind: number, likelihood: number, distance: number): number {
    const { window } = this;
    const { top, goal, focus, state, corrections } = this.basis;
    window.fill(distance);
    this.scale = likelihood * (goal === "downTime" ? window.length : 1);
    this.importance = this.scale * +window.hasLastingUncoveredFault();
    this.total = this.order = this.growth = this.orderAtPresentLoads = 0;
    let passes = this.addPlainFailures();
    // The next failure has no more load than there is now.
    const loadShare = this.orderAtPresentLoads / this.order || 1;
    if (window.freeCrews === 1) this.addBlocking();
    for (let i = 0; i < focus.groups.length; i++) {
      const group = focus.groups[i];
      if (group.switchover && group.spares > 0) passes += addSwitchover(this, group, group.switchover);
    }
    if (!state.isPlain) window.discountWear(this.gain);
    const someComeAndGo = this.growth < 0.8 * this.order;
    this.order = this.total > 0 ? this.order / this.total : 0;
    this.growth = (this.total > 0 ? this.growth / this.total : 0) + +(goal === "downTime" || someComeAndGo);
    this.row = corrections.rowOf(kind, this.order);
    this.gainScale = 1;
    // The correction is learnt from the gains. One more failure to wait for leaves less of the window for the outage.
    const outageShare = goal === "downTime" && this.order > 0 ? 1 - 1 / (1 + Math.max(1, this.order)) : 1;
    this.importance *= corrections.factorOf(this.row) * loadShare * outageShare;
    return costOfScenario(top.diagram, focus.unitCount, passes);
  }

  /** What the gains of a group's units are to be multiplied by. */
  gainFactor({ index }: UnitGroup): number {
    const { corrections } = this.basis;
    return this.gainScale * corrections.factorOf(corrections.classOf(this.row, index));
  }

  fadeOver(span: number): void {
    this.fade = meanFade(Math.min(1, span / this.window.length), this.growth);
  }

  /** Multiplies the forecast, for a window that turns out to have been misjudged. */
  rescale(factor: number): void {
    this.importance *= factor;
    this.gainScale *= factor;
  }

  /** Lets part of the window pass. */
  shorten(elapsed: number): void {
    const left = Math.max(0.01, 1 - elapsed / this.window.length);
    const fall = left ** this.growth;
    this.importance *= fall;
    this.gainScale *= Math.min(1, fall / left);
    this.window.shrink(left);
  }

  addOrder(order: number, stayShare: number): void {
    this.order += order;
    if (stayShare === 1) this.growth += order;
  }

  /** Returns the number of passes over the diagram. */
  private addPlainFailures(): number {
    const { top, goal, focus } = this.basis;
    const chance = top.findChance();
    top.findSlopes();
    const countsReturns = this.window.hasTurnover && goal === "failures";
    this.importance += this.scale * (chance + (countsReturns ? Math.max(0, top.findDrifts()) : 0));
    this.total += chance;
    for (let i = 0; i < focus.groups.length; i++) this.setGains(focus.groups[i], countsReturns);
    return countsReturns ? 4 : 2;
  }

  private setGains({ index, first, end }: UnitGroup, countsReturns: boolean): void {
    const { gain, window } = this;
    const { top, downTimes, loads, state } = this.basis;
    const { chance, slope, slopeDrift } = top;
    const { load } = state;
    const stayShare = window.stayShare[index];
    const scale = this.scale * window.shareOfUse(downTimes.outages[index]?.law, stayShare);
    // While a unit is down, the others fail and come back many times over, and each time is another chance.
    const returns = countsReturns ? stayShare : 0;
    let order = 0;
    let orderAtPresentLoads = 0;
    for (let unit = first; unit < end; unit++) {
      const rise = Math.max(0, slope[unit]);
      const ways = chance[unit] < 1 ? rise * chance[unit] : 0;
      gain[unit] = scale * (slopeDrift[unit] > 0 ? rise + returns * slopeDrift[unit] : rise);
      order += ways;
      orderAtPresentLoads += ways > 0 && loads[unit] > 0 ? (ways * load[unit]) / loads[unit] : ways;
    }
    this.addOrder(order, stayShare);
    this.orderByGroup[index] = order;
    this.orderAtPresentLoads += orderAtPresentLoads;
  }

  /** Any failure at all may take the last free crew for a long repair, during which no other unit comes back. */
  private addBlocking(): void {
    const { total, orderByGroup, window } = this;
    const { focus, downTimes, goal } = this.basis;
    let order = 0;
    let logStay = 0;
    for (let i = 0; i < focus.groups.length && total > 0; i++) {
      const { index } = focus.groups[i];
      if (window.stayShare[index] === 1) continue;
      order += orderByGroup[index] / total;
      logStay += (orderByGroup[index] / total) * Math.log(window.stayShare[index]);
    }
    for (let i = 0; i < focus.groups.length && order > 0; i++) {
      const { index, first, end, repair } = focus.groups[i];
      const strata = downTimes.strata[index];
      if (!strata) continue;
      const blockedShare = Math.min(1, strata.effectiveLength(order + +(goal === "downTime")) / window.length);
      const chance = Math.min(1, total * Math.exp(order * Math.log(blockedShare) - logStay));
      const gain = this.scale * window.shareOfUse(repair, blockedShare) * chance;
      for (let unit = first; unit < end; unit++) this.gain[unit] += gain;
    }
  }
}
