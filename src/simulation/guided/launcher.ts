import type { Random } from "../../math/random.js";
import { type State, WAITING } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import { type Branch, type Fork, NO_CLASS } from "./fork.js";
import type { Outlook } from "./outlook.js";
import type { Scenario } from "./scenario.js";

/** A unit is steered when its failures should be at least this many times as frequent as they are. */
const LEAST_BOOST = 2;

/** The share of failure times that are drawn without regard to the window running out. */
const EVEN_SHARE = 0.15;

/**
 * Decides which failures leave a path as branches in the span before its next natural event. Each unit's are made as
 * frequent as it takes for a branch to be worth the target, and are weighted to make up for it.
 */
export class Launcher {
  /** By unit, for the span: its cumulative hazard, the worth of a covered failure, and the branches expected. */
  private readonly exposure: Float64Array;
  private readonly worth: Float64Array;
  private readonly expected: Float64Array;
  /** By scenario. */
  private readonly fade: Float64Array;
  private readonly factor: Float64Array;
  /** The worth of a failure that changes nothing. */
  private idleWorth = 0;
  private span = 0;

  constructor(
    private readonly state: State,
    private readonly outlook: Outlook,
    private readonly random: Random,
    private readonly exploration: number,
    private readonly mostBranches: number,
  ) {
    const { unitCount } = state.model;
    this.exposure = new Float64Array(unitCount);
    this.worth = new Float64Array(unitCount);
    this.expected = new Float64Array(unitCount);
    this.fade = new Float64Array(outlook.scenarios.length);
    this.factor = new Float64Array(outlook.scenarios.length);
  }

  /** Fills a fork with branches. From a calm system every failure is steered, as the parent itself scores nothing. */
  launch(fork: Fork, span: number, isCalm: boolean): void {
    const { outlook, state } = this;
    this.span = span;
    this.idleWorth = 0;
    for (let j = 0; j < outlook.count; j++) {
      this.fade[j] = outlook.scenarios[j].meanFade(span);
      if (!isCalm) this.idleWorth += this.fade[j] * outlook.worthOf(outlook.scenarios[j]);
    }
    let total = 0;
    for (const group of state.groups) total += this.weigh(group, fork, isCalm);
    const scale = Math.min(1, this.mostBranches / total);
    fork.count = 0;
    if (fork.phase >= scale * total) {
      fork.phase -= scale * total;
      return;
    }
    for (let unit = 0; unit < state.model.unitCount; unit++) {
      const expected = scale * this.expected[unit];
      for (fork.phase -= expected; fork.phase < 0; fork.phase++) this.describe(fork, unit, expected);
    }
  }

  /** What the failures in a calm span are forecast to score. */
  worthOfCalm(span: number): number {
    const { state, outlook } = this;
    const [scenario] = outlook.scenarios;
    let worth = 0;
    for (const group of state.groups) {
      const factor =
        outlook.corrections.factorOf(outlook.corrections.classOf(scenario.row, group.index)) * scenario.meanFade(span);
      for (let unit = group.first; unit < group.end && !group.hasFixedLife; unit++) {
        worth += state.exposureOf(unit, span) * (factor * scenario.gain[unit] + outlook.worthOfEscape(group));
      }
    }
    return worth;
  }

  /** Which units are steered must not depend on the span, because the span's end is itself a natural failure. */
  private weigh(group: UnitGroup, fork: Fork, isCalm: boolean): number {
    const { state, outlook, fade, factor, span } = this;
    const { scenarios, corrections, count } = outlook;
    const { coverage } = group.spec;
    const perWorth = fork.weight / fork.target;
    const newTrouble = isCalm ? 0 : outlook.worthAsNewTrouble(group);
    const uncovered = outlook.worthOfEscape(group);
    const lastExposure =
      scenarios[count - 1].window.exposure[group.index] *
      (isCalm ? Math.max(span / scenarios[0].window.length, 0.01) : 1);
    const blind = lastExposure > 0 ? this.exploration / (state.groups.length * lastExposure) : 1;
    for (let j = 0; j < count; j++)
      factor[j] = corrections.factorOf(corrections.classOf(scenarios[j].row, group.index));
    const isNatural = group.hasFixedLife || state.isSuspended;
    let total = 0;
    for (let unit = group.first; unit < group.end; unit++) {
      let gain = 0;
      let fadedGain = 0;
      for (let j = 0; j < count; j++) {
        gain += factor[j] * scenarios[j].gain[unit];
        fadedGain += fade[j] * factor[j] * scenarios[j].gain[unit];
      }
      const boost = perWorth * (coverage * (gain + outlook.worth + newTrouble) + uncovered) + blind;
      const isSteered = !isNatural && state.status[unit] < WAITING && (isCalm || boost >= LEAST_BOOST);
      fork.isSteered[unit] = +isSteered;
      this.expected[unit] = 0;
      if (!isSteered) continue;
      this.exposure[unit] = state.exposureOf(unit, span);
      this.worth[unit] = fadedGain + this.idleWorth + newTrouble;
      this.expected[unit] = this.exposure[unit] * (perWorth * (coverage * this.worth[unit] + uncovered) + blind);
      total += this.expected[unit];
    }
    return total;
  }

  private describe(fork: Fork, unit: number, expected: number): void {
    const { state, outlook, random } = this;
    const group = state.groupOf[unit];
    const branch = fork.nextBranch();
    branch.unit = unit;
    branch.weight = (fork.weight * this.exposure[unit]) / expected;
    branch.isCovered = group.spec.coverage === 1 || this.drawCoverage(branch, group);
    const scenario = branch.isCovered ? this.mainScenario(unit, group) : undefined;
    branch.entry = scenario ? outlook.corrections.classOf(scenario.row, group.index) : NO_CLASS;
    branch.forecast = branch.weight * this.worth[unit];

    // An early failure leaves more of the window for the rest.
    let share = random.uniform();
    const spent = scenario ? Math.min(1, this.span / scenario.window.length) : 0;
    if (scenario && scenario.growth > 1 && spent >= 1e-6) {
      const { growth } = scenario;
      const meanFade = scenario.meanFade(this.span);
      if (random.uniform() >= EVEN_SHARE) share = (1 - (1 - share * growth * spent * meanFade) ** (1 / growth)) / spent;
      branch.weight /= EVEN_SHARE + ((1 - EVEN_SHARE) * Math.max(0, 1 - share * spent) ** (growth - 1)) / meanFade;
    }
    branch.time = state.time + Math.min(this.span, state.durationOf(unit, share * this.exposure[unit]));
  }

  private drawCoverage(branch: Branch, group: UnitGroup): boolean {
    const { coverage } = group.spec;
    const covered = coverage * this.worth[branch.unit];
    const byWorth = covered / (covered + this.outlook.worthOfEscape(group)) || 0;
    const chance = coverage === 0 ? 0 : 0.05 + 0.9 * byWorth;
    const isCovered = this.random.uniform() < chance;
    branch.weight *= isCovered ? coverage / chance : (1 - coverage) / (1 - chance);
    return isCovered;
  }

  /** The scenario that accounts for most of a failure's worth, if one does. */
  private mainScenario(unit: number, group: UnitGroup): Scenario | undefined {
    const { scenarios, corrections, count } = this.outlook;
    let main: Scenario | undefined;
    let most = this.worth[unit] / 3;
    for (let j = 0; j < count; j++) {
      const factor = corrections.factorOf(corrections.classOf(scenarios[j].row, group.index));
      const gain = this.fade[j] * factor * scenarios[j].gain[unit];
      if (gain <= most) continue;
      main = scenarios[j];
      most = gain;
    }
    return main;
  }
}
