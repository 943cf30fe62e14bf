import { neverRecovers } from "../../../model/recovery.js";
import { NO_UNIT } from "../../engine/engine.js";
import type { State } from "../../engine/state.js";
import type { UnitGroup } from "../../engine/unit-group.js";
import type { Goal, GuidedSettings } from "../../planning/plan.js";
import type { Replication } from "../../scoring/replication.js";
import { Distance, distanceIn } from "../../structure/distance.js";
import { TopChance } from "../../structure/top-chance.js";
import type { Focus } from "../focus.js";
import { type FailureTiming, type ImportanceFunction, NO_CLASS, type RepairTilt } from "../importance-function.js";
import type { RepairStrata } from "../repair-strata.js";
import { anticipateLoads } from "./anticipated-load.js";
import { setConditions } from "./conditions.js";
import { ANTICIPATED, Corrections, FROM_REGENERATION, OPEN, SCHEDULED } from "./corrections.js";
import { DownTimes } from "./down-times.js";
import type { RiskWindow } from "./risk-window.js";
import { Scenario } from "./scenario.js";

const MOST_SCENARIOS = 5;
/** Down times that differ by less than this factor make one scenario. */
const LEAST_RATIO = 1.6;
/** A regeneration state is evaluated over this many of its longest repairs, at least. */
const REPAIRS_IN_VIEW = 4;

/** The importance function: the chance, from the tree's decision diagram, that enough units fail while others are down. */
export class Forecast implements ImportanceFunction {
  hasForecast = true;
  value = 0;
  valueAfterRepair = 0;
  cost = 0;
  readonly afterFailure: Float64Array;
  readonly afterFailureInSpan: Float64Array;
  readonly afterUncovered: Float64Array;
  readonly exposureAtStake: Float64Array;
  private readonly mayRecover: boolean;
  private readonly goal: Goal;
  private readonly downTimes: DownTimes;
  readonly top: TopChance;
  private readonly corrections: Corrections;
  /** The first `count` are in use, the shortest first. */
  private readonly scenarios: Scenario[];
  private count = 0;
  /** By scenario: its mean fade over the span, and its correction for one group. */
  private readonly fade = new Float64Array(MOST_SCENARIOS);
  private readonly factor = new Float64Array(MOST_SCENARIOS);
  private readonly timing: FailureTiming = { window: 0.5, power: 0.5, entry: NO_CLASS };
  private readonly state: State;
  private readonly distance: Distance | undefined;
  private readonly distances: Int32Array;
  private readonly firstFailureImportance: Float64Array;
  private readonly loads: Float64Array;
  private timeLeft = Infinity;

  constructor(
    private readonly replication: Replication,
    settings: GuidedSettings,
    private readonly focus: Focus,
    strata: (RepairStrata | undefined)[],
    outages: (RepairStrata | undefined)[],
  ) {
    const { state, board } = replication;
    this.state = state;
    this.goal = board.goal;
    this.mayRecover = !neverRecovers(state.model);
    this.afterFailure = new Float64Array(state.model.unitCount);
    this.afterFailureInSpan = new Float64Array(state.model.unitCount);
    this.afterUncovered = new Float64Array(state.groups.length);
    this.exposureAtStake = new Float64Array(state.groups.length);
    this.loads = new Float64Array(state.model.unitCount);
    this.downTimes = new DownTimes(state, replication.engine.upkeep.calendar, focus, strata, outages);
    this.top = new TopChance(focus.parts.map(({ diagram }) => diagram));
    this.corrections = new Corrections(state.groups.length, settings.corrections);
    this.scenarios = Array.from(
      { length: MOST_SCENARIOS },
      () => new Scenario(state, focus, this.downTimes, this.top, this.goal, this.loads),
    );
    this.distance = focus.isWhole ? new Distance(state) : undefined;
    this.distances = new Int32Array(this.top.chance.length);
    this.firstFailureImportance = Float64Array.from(
      state.groups,
      ({ index }) => settings.firstFailureImportance[index] ?? 0,
    );
  }

  evaluateAtRegeneration(span: number, timeLeft: number): void {
    const distance = this.begin(timeLeft, NO_UNIT);
    let typical = span;
    for (const { index } of this.focus.groups)
      typical = Math.max(typical, REPAIRS_IN_VIEW * (this.downTimes.outages[index]?.effectiveLength(distance) ?? 0));
    this.add(FROM_REGENERATION, Number.isFinite(timeLeft) ? timeLeft : typical, Infinity, 1, distance, typical);
  }

  evaluate(undecided: number, aftermath: number): void {
    const { downTimes, state } = this;
    const timeLeft = this.replication.horizon - state.time;
    const distance = this.begin(timeLeft, undecided);
    const openKind = this.focus.downCount === 0 ? FROM_REGENERATION : OPEN;
    let first = downTimes.firstBackAfter(0);
    let reached = 0;
    let lostWithRepair = 0;
    const spread =
      first === NO_UNIT ? 1 : Math.min(downTimes.longestWithin(Infinity), timeLeft) / downTimes.lasts[first];
    const ratio = spread < LEAST_RATIO ** (MOST_SCENARIOS - 2) ? LEAST_RATIO : spread ** (1 / (MOST_SCENARIOS - 2));
    while (first !== NO_UNIT && reached < timeLeft && this.count < MOST_SCENARIOS - 1) {
      const shortest = downTimes.lasts[first];
      const isKnown = downTimes.waits[first] < 0;
      const kind = isKnown || first === undecided ? SCHEDULED : ANTICIPATED;
      if (this.goal === "downAtHorizon") {
        const likelihood = downTimes.chanceToOutlast(first, timeLeft);
        if (likelihood > 0) this.add(kind, timeLeft, shortest, likelihood, distance, Infinity);
        reached = isKnown ? shortest : Math.min(shortest, timeLeft / 2);
        first = downTimes.firstBackAfter(shortest);
      } else {
        reached = downTimes.longestWithin(shortest * ratio);
        const scenario = this.add(
          kind,
          Math.min(timeLeft, Math.sqrt(shortest * reached)),
          shortest,
          1,
          distance,
          Infinity,
        );
        if (!isKnown) this.reconsiderWindow(scenario, first);
        else if (this.count === 1)
          lostWithRepair =
            this.importanceOf(scenario) *
            (1 - Math.min(1, (reached - shortest) / scenario.window.length) ** scenario.growth);
        first = downTimes.firstBackAfter(reached);
      }
    }
    if (aftermath > 0 && (reached < timeLeft || this.count === 0)) {
      const window = this.goal === "downAtHorizon" ? timeLeft : Math.min(timeLeft, reached + aftermath);
      this.add(openKind, window, Infinity, 1, distance, Infinity);
    }
    if (this.count === 0) this.add(OPEN, Math.min(timeLeft, reached), Infinity, 0, distance, Infinity);
    for (let j = 0; j < this.count; j++) this.value += this.importanceOf(this.scenarios[j]);
    this.addFirstFailures(this.scenarios[this.count - 1].window);
    // An outline can be true while the model's own gates are not.
    this.hasForecast =
      state.isDown || !state.regions || this.scenarios[0].order > 0 || this.scenarios[0].importance === 0;
    this.valueAfterRepair = this.value - lostWithRepair;
  }

  tiltOf(undecided: number): RepairTilt {
    const { scenarios, count, downTimes } = this;
    let importance = 0;
    let power = 0;
    for (let j = 0; j < count && scenarios[j].window.leastDownTime <= downTimes.lasts[undecided]; j++) {
      importance = this.importanceOf(scenarios[j]);
      power = scenarios[j].growth;
    }
    return { share: importance > 0 ? Math.sqrt(importance / this.value) : 0, power };
  }

  rateFailures(span: number, isRegeneration: boolean): void {
    const { scenarios, count, fade, factor } = this;
    let unchanged = 0;
    for (let j = 0; j < count; j++) {
      fade[j] = scenarios[j].meanFade(span);
      if (!isRegeneration) unchanged += fade[j] * this.importanceOf(scenarios[j]);
    }
    const atStake = isRegeneration ? Math.max(span / scenarios[0].window.length, 0.01) : 1;
    for (const group of this.focus.groups) {
      // A failure that adds to no present danger may still start a new one.
      const asFirst = isRegeneration ? 0 : this.firstFailureImportance[group.index];
      this.afterUncovered[group.index] = this.importanceOfUncovered(group);
      this.exposureAtStake[group.index] = scenarios[count - 1].window.exposure[group.index] * atStake;
      for (let j = 0; j < count; j++) factor[j] = this.corrections.factorOf(this.classOf(scenarios[j], group));
      for (let unit = group.first; unit < group.end; unit++) {
        let gain = 0;
        let fadedGain = 0;
        for (let j = 0; j < count; j++) {
          gain += factor[j] * scenarios[j].gain[unit];
          fadedGain += fade[j] * factor[j] * scenarios[j].gain[unit];
        }
        this.afterFailure[unit] = gain + this.value + asFirst;
        this.afterFailureInSpan[unit] = fadedGain + unchanged + asFirst;
      }
    }
  }

  /** That of the scenario which accounts for most of the failure's importance, if one does. */
  timingOf(unit: number): FailureTiming {
    const { scenarios, timing } = this;
    let most = this.afterFailureInSpan[unit] / 3;
    timing.power = 0;
    timing.entry = NO_CLASS;
    for (let j = 0; j < this.count; j++) {
      const entry = this.classOf(scenarios[j], this.state.groupOf[unit]);
      const gain = this.fade[j] * this.corrections.factorOf(entry) * scenarios[j].gain[unit];
      if (gain <= most) continue;
      most = gain;
      timing.window = scenarios[j].window.length;
      timing.power = scenarios[j].growth;
      timing.entry = entry;
    }
    return timing;
  }

  private classOf({ row }: Scenario, { index }: UnitGroup): number {
    return this.corrections.classOf(row, index);
  }

  private importanceOfUncovered({ index, spec }: UnitGroup): number {
    const repair = this.downTimes.outages[index]?.law;
    const chance = 1 - spec.coverage;
    if (chance === 0 || this.goal === "failures" || !repair) return chance;
    return chance * (this.goal === "downTime" ? repair.mean : repair.survival(this.timeLeft / 2));
  }

  private importanceOf(scenario: Scenario): number {
    return scenario.importance * this.corrections.factorOf(scenario.row);
  }

  private begin(timeLeft: number, undecided: number): number {
    const { focus } = this;
    const distance = this.distance?.now() ?? distanceIn(focus.diagram, this.state, this.distances);
    this.top.use(focus.diagram);
    setConditions(this.state, this.top.chance, this.mayRecover);
    this.count = 0;
    this.value = 0;
    this.timeLeft = timeLeft;
    this.downTimes.list(distance, undecided);
    anticipateLoads(this.state, focus.groups, this.loads);
    return distance;
  }

  private add(
    kind: number,
    window: number,
    leastDownTime: number,
    likelihood: number,
    distance: number,
    hazardSpan: number,
  ): Scenario {
    const scenario = this.scenarios[this.count++];
    scenario.window.length = Math.max(window, 1e-300);
    scenario.window.leastDownTime = leastDownTime;
    scenario.likelihood = likelihood;
    scenario.window.hazardSpan = hazardSpan;
    this.cost += scenario.assess(distance);
    scenario.row = this.corrections.rowOf(kind, scenario.order);
    return scenario;
  }

  /** How long a repair must be taken to be depends on how many failures must fit in it, which is known only now. */
  private reconsiderWindow(scenario: Scenario, unit: number): void {
    const { downTimes } = this;
    const lasts = downTimes.lasts[unit] + downTimes.lengthOf(unit, scenario.growth) - downTimes.anticipated[unit];
    const ratio = Math.min(this.timeLeft, lasts) / Math.min(this.timeLeft, downTimes.lasts[unit]);
    scenario.rescale(ratio ** scenario.growth);
  }

  private addFirstFailures({ exposure }: RiskWindow): void {
    for (const group of this.focus.groups) {
      this.value +=
        exposure[group.index] * Math.max(this.importanceOfUncovered(group), this.firstFailureImportance[group.index]);
    }
  }
}
