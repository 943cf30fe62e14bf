import { NO_UNIT } from "../engine/engine.js";
import type { State } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import type { GuidedSettings } from "../planning/plan.js";
import type { Course } from "../scoring/course.js";
import { Distance } from "../structure/distance.js";
import { flatDiagramOf } from "../structure/flat-diagram.js";
import { TopChance } from "../structure/top-chance.js";
import { anticipateLoads } from "./anticipated-load.js";
import { ANTICIPATED, CALM, Corrections, OPEN, SCHEDULED } from "./corrections.js";
import { Holds } from "./holds.js";
import type { RiskWindow } from "./risk-window.js";
import { type Goal, Scenario } from "./scenario.js";

const MOST_SCENARIOS = 5;
/** Holds that differ by less than this factor make one scenario. */
const LEAST_RATIO = 1.6;
/** A calm system is surveyed over this many of its longest repairs, at least. */
const CALM_REPAIRS = 4;

/** A forecast of what a path will still score, and of what each failure would add: the guide of the guided sampler. */
export class Outlook {
  readonly goal: Goal;
  readonly holds: Holds;
  readonly top: TopChance;
  readonly corrections: Corrections;
  /** The first `count` are in use, the shortest first. */
  readonly scenarios: Scenario[];
  count = 0;
  /** What the path is expected to score, per unit of weight. */
  worth = 0;
  /** The part of that which is lost when the first repair or switch-over under way ends. */
  passingWorth = 0;
  /** The cost of all surveys so far, in plain events. */
  cost = 0;
  private readonly state: State;
  private readonly distance: Distance;
  private readonly calmWorth: Float64Array;
  private readonly loads: Float64Array;
  private timeLeft = Infinity;

  constructor(
    private readonly course: Course,
    settings: GuidedSettings,
  ) {
    const { state, plan } = course;
    this.state = state;
    this.goal =
      plan.measure !== "unavailability" ? "failures" : plan.episode.kind === "mission" ? "downAtHorizon" : "downTime";
    this.loads = new Float64Array(state.model.unitCount);
    this.holds = new Holds(state);
    this.top = new TopChance(flatDiagramOf(state.model.structure));
    this.corrections = new Corrections(state.groups.length, settings.corrections);
    this.scenarios = Array.from(
      { length: MOST_SCENARIOS },
      () => new Scenario(state, this.holds, this.top, this.goal, this.loads),
    );
    this.distance = new Distance(state);
    this.calmWorth = Float64Array.from(state.groups, ({ index }) => settings.calmWorth[index] ?? 0);
  }

  /** For a system with no repair under way, which will stay so for `span`. */
  surveyCalm(span: number, timeLeft: number): void {
    const distance = this.begin(timeLeft, NO_UNIT);
    let typical = span;
    for (const strata of this.holds.strata)
      typical = Math.max(typical, CALM_REPAIRS * (strata?.effectiveLength(distance) ?? 0));
    this.add(CALM, Number.isFinite(timeLeft) ? timeLeft : typical, Infinity, 1, distance, typical);
  }

  /** If the path will outlast its repairs by some `aftermath`, what may start in that time counts too. */
  surveyBusy(undecided: number, aftermath: number): void {
    const { holds, state } = this;
    const timeLeft = this.course.horizon - state.time;
    const distance = this.begin(timeLeft, undecided);
    const openKind = state.downCount === 0 ? CALM : OPEN;
    let first = holds.firstBackAfter(0);
    let reached = 0;
    const spread = first === NO_UNIT ? 1 : Math.min(holds.longestWithin(Infinity), timeLeft) / holds.lasts[first];
    const ratio = spread < LEAST_RATIO ** (MOST_SCENARIOS - 2) ? LEAST_RATIO : spread ** (1 / (MOST_SCENARIOS - 2));
    while (first !== NO_UNIT && reached < timeLeft && this.count < MOST_SCENARIOS - 1) {
      const shortest = holds.lasts[first];
      const isKnown = holds.waits[first] < 0;
      const kind = isKnown || first === undecided ? SCHEDULED : ANTICIPATED;
      if (this.goal === "downAtHorizon") {
        const likelihood = isKnown
          ? +(shortest > timeLeft)
          : (state.groupOf[first].repair?.survival(timeLeft - holds.waits[first]) ?? 1);
        if (likelihood > 0) this.add(kind, timeLeft, shortest, likelihood, distance, Infinity);
        reached = isKnown ? shortest : Math.min(shortest, timeLeft / 2);
        first = holds.firstBackAfter(shortest);
      } else {
        reached = holds.longestWithin(shortest * ratio);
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
          this.passingWorth =
            this.worthOf(scenario) *
            (1 - Math.min(1, (reached - shortest) / scenario.window.length) ** scenario.growth);
        first = holds.firstBackAfter(reached);
      }
    }
    if (aftermath > 0 && (reached < timeLeft || this.count === 0)) {
      const window = this.goal === "downAtHorizon" ? timeLeft : Math.min(timeLeft, reached + aftermath);
      this.add(openKind, window, Infinity, 1, distance, Infinity);
    }
    if (this.count === 0) this.add(OPEN, Math.min(timeLeft, reached), Infinity, 0, distance, Infinity);
    for (let j = 0; j < this.count; j++) this.worth += this.worthOf(this.scenarios[j]);
    this.addNewTroubles(this.scenarios[this.count - 1].window);
  }

  /** The chance that a failure now escapes coverage, times what it would then score. */
  worthOfEscape({ repair, spec }: UnitGroup): number {
    const chance = 1 - spec.coverage;
    if (chance === 0 || this.goal === "failures" || !repair) return chance;
    return chance * (this.goal === "downTime" ? repair.mean : repair.survival(this.timeLeft / 2));
  }

  /** A failure that adds to no present danger may still start a new one. */
  worthAsNewTrouble({ index }: UnitGroup): number {
    return this.calmWorth[index];
  }

  worthOf(scenario: Scenario): number {
    return scenario.worth * this.corrections.factorOf(scenario.row);
  }

  private begin(timeLeft: number, undecided: number): number {
    const distance = this.distance.now();
    this.count = 0;
    this.worth = this.passingWorth = 0;
    this.timeLeft = timeLeft;
    this.holds.list(distance, undecided);
    anticipateLoads(this.state, this.loads);
    return distance;
  }

  private add(
    kind: number,
    window: number,
    leastHold: number,
    likelihood: number,
    distance: number,
    hazardSpan: number,
  ): Scenario {
    const scenario = this.scenarios[this.count++];
    scenario.window.length = Math.max(window, 1e-300);
    scenario.window.leastHold = leastHold;
    scenario.likelihood = likelihood;
    scenario.window.hazardSpan = hazardSpan;
    this.cost += scenario.assess(distance);
    scenario.row = this.corrections.rowOf(kind, scenario.order);
    return scenario;
  }

  /** How long a repair must be taken to be depends on how many failures must fit in it, which is known only now. */
  private reconsiderWindow(scenario: Scenario, unit: number): void {
    const { holds } = this;
    const lasts = holds.lasts[unit] + holds.lengthOf(unit, scenario.growth) - holds.anticipated[unit];
    const ratio = Math.min(this.timeLeft, lasts) / Math.min(this.timeLeft, holds.lasts[unit]);
    scenario.rescale(ratio ** scenario.growth);
  }

  private addNewTroubles({ exposure }: RiskWindow): void {
    for (const group of this.state.groups) {
      this.worth += exposure[group.index] * Math.max(this.worthOfEscape(group), this.worthAsNewTrouble(group));
    }
  }
}
