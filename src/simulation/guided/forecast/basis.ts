import type { State } from "../../engine/state.js";
import type { Goal, GuidedSettings } from "../../planning/plan.js";
import type { Replication } from "../../scoring/replication.js";
import { TopChance } from "../../structure/top-chance.js";
import type { Focus } from "../focus.js";
import type { FailureImportance } from "../importance-function.js";
import type { RepairStrata } from "../repair-strata.js";
import { Corrections } from "./corrections.js";
import { DownTimes } from "./down-times.js";

/** What all the forecasts of one sampler share: what pilots have learnt, and room for the work on the present state. */
export class ForecastBasis implements FailureImportance {
  /** Of all of them so far, in plain events. */
  cost = 0;
  readonly state: State;
  readonly goal: Goal;
  readonly corrections: Corrections;
  /** By group. */
  readonly firstFailureImportance: Float64Array;

  readonly downTimes: DownTimes;
  readonly top: TopChance;
  /** By unit: see `anticipateLoads`. */
  readonly loads: Float64Array;
  readonly savedChances: Float64Array;

  readonly afterFailure: Float64Array;
  readonly afterFailureInSpan: Float64Array;
  readonly afterUncovered: Float64Array;
  readonly exposureAtStake: Float64Array;

  constructor(
    { state, board, engine }: Replication,
    settings: GuidedSettings,
    readonly focus: Focus,
    strata: (RepairStrata | undefined)[],
    outages: (RepairStrata | undefined)[],
  ) {
    const { groups, model } = state;
    this.state = state;
    this.goal = board.goal;
    this.corrections = new Corrections(groups.length, settings.corrections);
    this.firstFailureImportance = Float64Array.from(groups, ({ index }) => settings.firstFailureImportance[index] ?? 0);
    this.downTimes = new DownTimes(state, engine.upkeep.calendar, focus, strata, outages);
    this.top = new TopChance(focus.parts.map(({ diagram }) => diagram));
    this.loads = new Float64Array(model.unitCount);
    this.savedChances = new Float64Array(model.unitCount);
    this.afterFailure = new Float64Array(model.unitCount);
    this.afterFailureInSpan = new Float64Array(model.unitCount);
    this.afterUncovered = new Float64Array(groups.length);
    this.exposureAtStake = new Float64Array(groups.length);
  }
}
