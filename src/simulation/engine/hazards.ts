import type { Residual } from "../../distributions/types.js";
import type { Random } from "../../math/random.js";
import { MOST_EXPOSURE_ERROR } from "./exposure-table.js";
import { HazardBounds } from "./hazard-bounds.js";
import type { History } from "./history.js";
import { type State, WAITING } from "./state.js";
import { Supply } from "./supply.js";
import type { UnitGroup } from "./unit-group.js";

/** The rate of a unit that is known to outlast its band of age. It is not 0, which would make its clock a failure. */
const NEGLIGIBLE_RATE = 1e-300;

/** Keeps each unit's time of failure true to its hazard: by a clock if it ages, and by the pool of rates if not. */
export class Hazards {
  /** By group. */
  private readonly newLives: Supply[];
  /** By group, once `startThinning` has been called. */
  private bounds: (HazardBounds | undefined)[] = [];
  private twist = 1;
  private twistRatio = 1;
  private readonly residual: Residual = { age: 0, exposure: 0, life: 0 };

  constructor(
    private readonly state: State,
    private readonly history: History,
    private readonly random: Random,
  ) {
    this.newLives = state.groups.map(({ life }) => new Supply(life, random));
  }

  /** Call when the random stream is restarted. */
  discardSamples(): void {
    for (const supply of this.newLives) supply.discard();
  }

  /**
   * From now on, an ageing unit joins the pool at a bound on its hazard, and its clock only says when that bound runs out.
   * A path then holds no failure times, so splitting it costs nothing for each unit. The caller then draws the lives.
   */
  startThinning(): void {
    this.bounds = this.state.groups.map(({ ages, hasFixedLife, life }) =>
      ages && life && !hasFixedLife ? new HazardBounds(life) : undefined,
    );
  }

  get thins(): boolean {
    return this.bounds.length > 0;
  }

  /** Multiplies the odds that a pick is a failure, until `endTwist`. */
  startTwist(factor: number): void {
    this.twist = factor;
  }

  /** Returns the likelihood ratio of what was drawn meanwhile. */
  endTwist(): number {
    const ratio = this.twistRatio;
    this.twist = this.twistRatio = 1;
    return ratio;
  }

  /** Whether a unit whose clock has run out, or that the pool has picked, really fails. */
  confirmsFailure(unit: number, isByClock: boolean): boolean {
    const { state } = this;
    const bound = state.rates.leaves[unit];
    if (bound === 0 || !state.groupOf[unit].ages) return true;
    if (!isByClock) {
      const chance = Math.min(1, state.hazardOf(unit) / bound);
      const total = this.twist * chance + 1 - chance;
      const fails = this.random.uniform() * total < this.twist * chance;
      this.twistRatio *= fails ? total / this.twist : total;
      return fails;
    }
    this.history.protect(unit);
    this.drawLife(unit);
    return false;
  }

  /** Gives a unit a new status, and with it a new hazard. */
  move(unit: number, status: number): void {
    const { state } = this;
    const group = state.groupOf[unit];
    this.history.protect(unit);
    if (group.ages) this.bankAge(unit);
    const wasFailed = state.status[unit] >= WAITING;
    state.setStatus(unit, status);
    if (wasFailed && group.loadReach > 0) state.load[unit] = group.loadFactors[state.loadLevelOf(unit, group)];
    this.reschedule(unit, group);
    const region = state.regions?.regionOf[unit];
    if (region && !state.unsettled.includes(region)) state.unsettled.push(region);
  }

  /** Makes a unit dormant, holds it back, or frees it. */
  restrain(unit: number, restraint: number): void {
    const group = this.state.groupOf[unit];
    this.history.protect(unit);
    if (group.ages) this.bankAge(unit);
    this.state.restraint[unit] = restraint;
    this.reschedule(unit, group);
  }

  /** Updates the load on the units that feel this one's failure or repair. */
  spreadLoad(unit: number, group: UnitGroup): void {
    const { state } = this;
    if (!group.isLoadedByRun) {
      if (group.failed <= group.loadReach)
        for (let other = group.first; other < group.end; other++)
          if (state.status[other] < WAITING) this.reload(other, group);
      return;
    }
    const reach = Math.min(group.loadReach, group.end - 1 - (group.isRing ? group.first : unit));
    for (let after = unit + 1; after <= unit + reach; after++) {
      const other = after < group.end ? after : after - group.end + group.first;
      if (state.status[other] >= WAITING) continue;
      this.reload(other, group);
      return;
    }
  }

  /** Also draws the unit's time of failure anew. */
  setLoad(unit: number, load: number): void {
    this.history.protect(unit);
    this.state.load[unit] = load;
    this.reschedule(unit, this.state.groupOf[unit]);
  }

  redrawPool(): void {
    this.state.poolExposure = this.random.exponentials[this.random.nextExponential()];
  }

  /** Draws every ageing unit's time of failure anew, given its age. */
  drawAllLives(): void {
    for (const group of this.state.groups) {
      for (let unit = group.first; group.ages && unit < group.end; unit++) {
        this.history.protect(unit);
        this.drawLife(unit);
      }
    }
    this.state.livesKnownUntil = Infinity;
  }

  /**
   * Makes the future of these groups independent of what was known about the next natural failure: that it would come when it was
   * drawn to, and no other before. Lives that end after `latest`, in operating time, may never have been drawn.
   */
  forgetNextFailure(groups: UnitGroup[], latest: number): void {
    const { state, random } = this;
    this.redrawPool();
    const first = state.lives.keys[0] <= latest && state.lives.size > 0 ? state.lives.units[0] : undefined;
    const duration = Math.min(state.lives.keys[0], latest) - state.operatingTime;
    let point = random.exponential();
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i];
      for (let unit = group.first; group.ages && unit < group.end; unit++) {
        // A bound rules out most units, and costs less than their exposure.
        const bound = unit === first ? Infinity : MOST_EXPOSURE_ERROR * state.roughExposureOf(unit, group, duration);
        if (point >= bound) {
          point -= bound;
          continue;
        }
        if (unit === first || point < state.exposureOf(unit, duration)) {
          this.history.protect(unit);
          state.lives.set(unit, state.operatingTime + state.durationOf(unit, point));
        }
        point = random.exponential();
      }
    }
  }

  /** Call before a unit's pace changes. */
  private bankAge(unit: number): void {
    const { age, agedAt, operatingTime, status, restraint, groupOf } = this.state;
    age[unit] += groupOf[unit].paces[status[unit] + restraint[unit]] * (operatingTime - agedAt[unit]);
    agedAt[unit] = operatingTime;
  }

  /** Call after a unit's hazard has changed. */
  private reschedule(unit: number, group: UnitGroup): void {
    if (group.ages) this.drawLife(unit);
    else this.state.updateRate(unit, group);
  }

  private drawLife(unit: number): void {
    const { state, random, residual } = this;
    const { life, paces, index } = state.groupOf[unit];
    const pace = paces[state.status[unit] + state.restraint[unit]];
    const load = state.load[unit];
    if (!state.isPlain) this.bookRetirement(unit);
    if (!life || pace === 0 || load === 0) {
      state.lives.remove(unit);
      if (this.thins) state.rates.set(unit, 0);
      return;
    }
    const newLives = this.newLives[index];
    residual.age = state.age[unit] + pace * (state.operatingTime - state.agedAt[unit]);
    if (this.thins && this.joinsPool(unit, pace, load)) return;
    if (residual.age === 0 && load === 1) residual.life = newLives.samples[newLives.take()];
    else {
      residual.exposure = random.exponentials[random.nextExponential()] / load;
      life.findResidual(residual);
    }
    state.lives.newKey = state.operatingTime + residual.life / pace;
    state.lives.place(unit);
  }

  /** In a band with no bound, a unit draws its life, and keeps that clock only if it fails within the band. */
  private joinsPool(unit: number, pace: number, load: number): boolean {
    const { state } = this;
    const { age } = this.residual;
    const bounds = this.bounds[state.groupOf[unit].index];
    if (!bounds) return false;
    // Rounding must not leave a unit just short of the end of its band.
    const band = bounds.bandOf(age * (1 + 1e-12) + 1e-14 * state.operatingTime);
    let left = (bounds.ends[band] - age) / pace;
    let rate = bounds.bounds[band] * load * pace;
    if (rate === Infinity) {
      const life = state.durationOf(unit, this.random.exponential());
      rate = life < left ? 0 : NEGLIGIBLE_RATE;
      left = Math.min(left, life);
    }
    state.rates.set(unit, rate);
    state.lives.set(unit, state.operatingTime + left);
    return true;
  }

  bookRetirement(unit: number): void {
    const { state } = this;
    const pace = state.paceOf(unit);
    const left = Math.max(0, state.groupOf[unit].replacementAge - state.ageOf(unit));
    state.retirements.set(unit, pace > 0 ? state.operatingTime + left / pace : Infinity);
  }

  private reload(unit: number, group: UnitGroup): void {
    const load = group.loadFactors[this.state.loadLevelOf(unit, group)];
    if (load === this.state.load[unit]) return;
    // As `setLoad` does: a call would box the number.
    this.history.protect(unit);
    this.state.load[unit] = load;
    this.reschedule(unit, group);
  }
}
