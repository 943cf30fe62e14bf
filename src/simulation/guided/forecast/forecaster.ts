import { neverRecovers } from "../../../model/recovery.js";
import { NO_UNIT } from "../../engine/engine.js";
import type { Replication } from "../../scoring/replication.js";
import { Distance, distanceIn } from "../../structure/distance.js";
import type { TopChance } from "../../structure/top-chance.js";
import type { ImportanceFunction } from "../importance-function.js";
import { anticipateLoads } from "./anticipated-load.js";
import type { ForecastBasis } from "./basis.js";
import { setConditions } from "./conditions.js";
import { ANTICIPATED, FROM_REGENERATION, OPEN, SCHEDULED } from "./corrections.js";
import { Forecast } from "./forecast.js";
import type { Scenario } from "./scenario.js";

const MOST_SCENARIOS = 5;
/** Down times that differ by less than this factor make one scenario. */
const LEAST_RATIO = 2.2;
/** A regeneration state is evaluated over this many of its longest repairs, at least. */
const REPAIRS_IN_VIEW = 4;

/** The importance function: the chance, from the tree's decision diagram, that enough units fail while others are down. */
export class Forecaster implements ImportanceFunction {
  readonly top: TopChance;
  /** By depth. Regeneration states have the first. */
  private readonly forecasts: Forecast[];
  /** The one that is being made, and how many more failures its state needs. */
  private forecast: Forecast;
  private distance = 0;
  private readonly mayRecover: boolean;
  private readonly wholeDistance: Distance | undefined;
  private readonly distances: Int32Array;

  constructor(
    private readonly replication: Replication,
    private readonly basis: ForecastBasis,
  ) {
    const { state, focus, top } = basis;
    this.top = top;
    this.forecast = new Forecast(basis, true);
    this.forecasts = [this.forecast];
    this.mayRecover = !neverRecovers(state.model);
    this.wholeDistance = focus.isWhole ? new Distance(state) : undefined;
    this.distances = new Int32Array(top.chance.length);
  }

  get cost(): number {
    return this.basis.cost;
  }

  evaluateAtRegeneration(span: number, timeLeft: number): Forecast {
    const { focus, downTimes } = this.basis;
    const forecast = this.begin(0, timeLeft, NO_UNIT);
    let typical = span;
    for (let i = 0; i < focus.groups.length; i++) {
      const outage = downTimes.outages[focus.groups[i].index];
      if (outage) typical = Math.max(typical, REPAIRS_IN_VIEW * outage.effectiveLength(this.distance));
    }
    this.add(FROM_REGENERATION, Number.isFinite(timeLeft) ? timeLeft : typical, Infinity, 1, typical);
    return forecast;
  }

  evaluate(depth: number, undecided: number, aftermath: number): Forecast {
    const { state, focus, goal } = this.basis;
    const timeLeft = this.replication.horizon - state.time;
    const forecast = this.begin(depth, timeLeft, undecided);
    const reached = goal === "downAtHorizon" ? this.addOutlastings(undecided) : this.addDownSpans(undecided);
    if (aftermath > 0 && (reached < timeLeft || forecast.count === 0)) {
      const window = goal === "downAtHorizon" ? timeLeft : Math.min(timeLeft, reached + aftermath);
      this.add(focus.downCount === 0 ? FROM_REGENERATION : OPEN, window, Infinity, 1, Infinity);
    }
    if (forecast.count === 0) this.add(OPEN, Math.min(timeLeft, reached), Infinity, 0, Infinity);
    forecast.sumUp();
    if (undecided !== NO_UNIT) this.setTilt(undecided);
    // An outline can be true while the model's own gates are not.
    const { order, importance } = forecast.scenarios[0];
    forecast.isKnown = state.isDown || !state.regions || order > 0 || importance === 0;
    return forecast;
  }

  private begin(depth: number, timeLeft: number, undecided: number): Forecast {
    const { basis, forecasts } = this;
    const { state, focus, top } = basis;
    while (forecasts.length <= depth) forecasts.push(new Forecast(basis, false));
    this.forecast = forecasts[depth];
    this.forecast.count = 0;
    this.forecast.shareLostWithRepair = 0;
    this.forecast.timeLeft = timeLeft;
    this.distance = this.wholeDistance?.now() ?? distanceIn(focus.diagram, state, this.distances);
    top.use(focus.diagram);
    setConditions(state, top.chance, this.mayRecover);
    basis.downTimes.list(this.distance, undecided);
    for (let i = 0; i < focus.groups.length; i++) anticipateLoads(state, focus.groups[i], basis.loads);
    return this.forecast;
  }

  /** Adds a scenario for each span over which some units will stay down. Returns the time that they cover. */
  private addDownSpans(undecided: number): number {
    const { forecast } = this;
    const { downTimes } = this.basis;
    const { timeLeft } = forecast;
    let first = downTimes.firstBackAfter(0);
    if (first === NO_UNIT) return 0;
    const spread = Math.min(downTimes.longestWithin(Infinity), timeLeft) / downTimes.lasts[first];
    const ratio = spread < LEAST_RATIO ** (MOST_SCENARIOS - 2) ? LEAST_RATIO : spread ** (1 / (MOST_SCENARIOS - 2));
    let reached = 0;
    while (first !== NO_UNIT && reached < timeLeft && forecast.count < MOST_SCENARIOS - 1) {
      const shortest = downTimes.lasts[first];
      const isKnown = downTimes.waits[first] < 0;
      reached = downTimes.longestWithin(shortest * ratio);
      const window = Math.min(timeLeft, Math.sqrt(shortest * reached));
      const scenario = this.add(
        isKnown || first === undecided ? SCHEDULED : ANTICIPATED,
        window,
        shortest,
        1,
        Infinity,
      );
      if (!isKnown) this.reconsiderWindow(scenario, first);
      else if (forecast.count === 1)
        forecast.shareLostWithRepair =
          1 - Math.min(1, (reached - shortest) / scenario.window.length) ** scenario.growth;
      first = downTimes.firstBackAfter(reached);
    }
    return reached;
  }

  /** The same where only the horizon counts: a scenario for each unit that may still be down then. */
  private addOutlastings(undecided: number): number {
    const { forecast } = this;
    const { downTimes } = this.basis;
    const { timeLeft } = forecast;
    let reached = 0;
    let first = downTimes.firstBackAfter(0);
    while (first !== NO_UNIT && reached < timeLeft && forecast.count < MOST_SCENARIOS - 1) {
      const shortest = downTimes.lasts[first];
      const isKnown = downTimes.waits[first] < 0;
      const likelihood = downTimes.chanceToOutlast(first, timeLeft);
      if (likelihood > 0)
        this.add(isKnown || first === undecided ? SCHEDULED : ANTICIPATED, timeLeft, shortest, likelihood, Infinity);
      reached = isKnown ? shortest : Math.min(shortest, timeLeft / 2);
      first = downTimes.firstBackAfter(shortest);
    }
    return reached;
  }

  private add(kind: number, window: number, leastDownTime: number, likelihood: number, hazardSpan: number): Scenario {
    const scenario = this.forecast.nextScenario();
    scenario.window.length = Math.max(window, 1e-300);
    scenario.window.leastDownTime = leastDownTime;
    scenario.window.hazardSpan = hazardSpan;
    this.basis.cost += scenario.assess(kind, likelihood, this.distance);
    return scenario;
  }

  /** How long a repair must be taken to be depends on how many failures must fit in it, which is known only now. */
  private reconsiderWindow(scenario: Scenario, unit: number): void {
    const { downTimes } = this.basis;
    const { timeLeft } = this.forecast;
    const lasts = downTimes.lasts[unit] + downTimes.lengthOf(unit, scenario.growth) - downTimes.anticipated[unit];
    const ratio = Math.min(timeLeft, lasts) / Math.min(timeLeft, downTimes.lasts[unit]);
    scenario.rescale(ratio ** scenario.growth);
  }

  /** By the longest scenario that the repair must outlast. */
  private setTilt(undecided: number): void {
    const { scenarios, count, tilt, value } = this.forecast;
    const lasts = this.basis.downTimes.lasts[undecided];
    tilt.share = tilt.power = 0;
    for (let j = 0; j < count && scenarios[j].window.leastDownTime <= lasts; j++) {
      tilt.share = scenarios[j].importance > 0 ? Math.sqrt(scenarios[j].importance / value) : 0;
      tilt.power = scenarios[j].growth;
    }
  }
}
