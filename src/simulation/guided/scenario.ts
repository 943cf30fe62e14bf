import type { Fleet } from "../engine/fleet.js";
import { SPARE, type State, SWITCHING, WAITING, WORKING } from "../engine/state.js";
import type { TopChance } from "../structure/top-chance.js";
import type { Holds } from "./holds.js";

/** What a path scores by: system failures, time down, or being down at the horizon. */
export type Goal = "failures" | "downTime" | "downAtHorizon";

/** Plain events that cost about as much as one pass over one decision, or over one unit. */
const COST_OF_DECISION = 0.04;
const COST_OF_UNIT = 0.15;

/**
 * One way to fail: the units that stay down for a while do so, and enough of the others fail within that window.
 * The others are treated as independent, so this is a forecast and not a result. Its errors cost time, never bias.
 */
export class Scenario {
  // Set by the caller.
  window = 0;
  /** Units whose hold is shorter than this are back too soon to count. */
  leastHold = 0;
  /** The chance that the window comes about at all. */
  likelihood = 1;
  /** The hazard of a repairable unit is averaged over no longer than this, as it would be renewed. */
  hazardSpan = Infinity;

  /** The score expected. */
  worth = 0;
  /** How many more failures it takes, on average over the ways. */
  order = 0;
  /** The power of the window's length with which `worth` grows. */
  growth = 0;
  /** The row of corrections that applies. */
  row = 0;
  /** By unit: how much the worth rises if it fails now. */
  readonly gain: Float64Array;
  /** By group: the cumulative hazard of its units within the window. */
  readonly exposure: Float64Array;
  /** By group: how long a unit that fails will stay down, within the window. */
  private readonly stay: Float64Array;
  private hasTurnover = false;

  constructor(
    private readonly state: State,
    private readonly holds: Holds,
    private readonly top: TopChance,
    private readonly goal: Goal,
  ) {
    this.gain = new Float64Array(state.model.unitCount);
    this.exposure = new Float64Array(state.fleets.length);
    this.stay = new Float64Array(state.fleets.length);
  }

  /** Returns the cost, in plain events. */
  assess(distance: number): number {
    const { state, top, goal, window } = this;
    const freeCrews = this.countFreeCrews();
    this.hasTurnover = false;
    for (const fleet of state.fleets) this.setChances(fleet, freeCrews, distance);
    const chance = top.findChance();
    top.findSlopes();
    const counts = this.hasTurnover && goal === "failures";
    const turnover = counts ? Math.max(0, top.findDrifts()) : 0;
    const scale = this.likelihood * (goal === "downTime" ? window : 1);
    this.worth = scale * (chance + turnover + this.heldUncovered());

    let order = 0;
    let lastingOrder = 0;
    for (const fleet of state.fleets) {
      const stayShare = this.stay[fleet.index] / window;
      const ownScale = scale * this.shareOfUse(fleet, stayShare);
      let fleetOrder = 0;
      for (let unit = fleet.first; unit < fleet.end; unit++) {
        const slope = Math.max(0, top.slope[unit]);
        if (top.chance[unit] < 1) fleetOrder += slope * top.chance[unit];
        // While this unit is down, the others fail and come back many times over, and each time is another chance.
        this.gain[unit] = ownScale * (counts ? slope + stayShare * Math.max(0, top.slopeDrift[unit]) : slope);
      }
      order += fleetOrder;
      if (stayShare === 1) lastingOrder += fleetOrder;
    }
    this.order = chance > 0 ? order / chance : 0;
    this.growth = (chance > 0 ? lastingOrder / chance : 0) + +(goal === "downTime" || lastingOrder < 0.8 * order);
    return COST_OF_DECISION * top.diagram.asks.length * (counts ? 4 : 2) + COST_OF_UNIT * state.model.unitCount + 2;
  }

  /** The mean, over the next `span`, of the share of a failure's gain that is left as the window runs out. */
  meanFade(span: number): number {
    const spent = Math.min(1, span / this.window);
    return this.growth <= 1 || spent < 1e-6 ? 1 : (1 - (1 - spent) ** this.growth) / (this.growth * spent);
  }

  private shareOfUse(fleet: Fleet, stayShare: number): number {
    if (this.goal === "failures" || stayShare === 1 || !fleet.repair) return 1;
    // Steps towards the horizon halve the time left, so a failure in this step must stay for at least half of it.
    return this.goal === "downTime" ? stayShare : fleet.repair.survival(this.window / 2);
  }

  private isHeld(unit: number): boolean {
    const status = this.state.status[unit];
    const isForGood = status === WAITING && !this.state.fleetOf[unit].repair;
    return isForGood || (status >= SWITCHING && this.holds.lasts[unit] >= this.leastHold);
  }

  private heldUncovered(): number {
    const { state } = this;
    for (let unit = 0; state.uncoveredCount > 0 && unit < state.model.unitCount; unit++) {
      if (state.isUncovered[unit] && this.isHeld(unit)) return 1;
    }
    return 0;
  }

  private countFreeCrews(): number {
    const { holds, state } = this;
    let free = state.model.crewCount;
    for (let i = 0; i < holds.count; i++) {
      const unit = holds.units[i];
      if (state.status[unit] !== SWITCHING && holds.lasts[unit] >= this.leastHold) free--;
    }
    return free;
  }

  private setChances(fleet: Fleet, freeCrews: number, distance: number): void {
    const { state, window } = this;
    const { chance, drift } = this.top;
    const { active, dormancy } = fleet.group;
    const strata = freeCrews > 0 ? this.holds.strata[fleet.index] : undefined;
    const stay = strata ? Math.min(window, strata.effectiveLength((distance - 1) / freeCrews)) : window;
    const span = fleet.repair && fleet.life ? Math.min(window, this.hazardSpan, fleet.life.mean) : window;
    const stayShare = stay / window;
    let spares = 0;
    let total = 0;
    for (let unit = fleet.first; unit < fleet.end; unit++) {
      const status = state.status[unit];
      drift[unit] = 0;
      chance[unit] = 1;
      if (status >= SWITCHING && this.isHeld(unit)) continue;
      const age = !fleet.ages ? 0 : status >= WAITING ? state.ageAfterRepair(unit) : state.ageOf(unit);
      // A spare is at risk only once those before it have been called on.
      const use = status === SPARE ? Math.max(dormancy, active / (active + ++spares)) : 1;
      const exposure = Math.min(1, fleet.exposure(age, span)) * (window / span) * use * state.load[unit];
      const whileDown = exposure * stayShare;
      chance[unit] = whileDown / (1 + whileDown);
      drift[unit] = exposure - whileDown;
      total += status === WORKING ? exposure : status === SPARE ? exposure * dormancy : 0;
    }
    this.stay[fleet.index] = stay;
    this.exposure[fleet.index] = total;
    this.hasTurnover ||= stayShare < 1;
  }
}
