import type { UnitGroup } from "../../engine/unit-group.js";
import {
  type FailureImportance,
  type FailureTiming,
  type Importance,
  NO_CLASS,
  type RepairTilt,
} from "../importance-function.js";
import type { ForecastBasis } from "./basis.js";
import { costOfUnits, Scenario } from "./scenario.js";

/** A failure that adds less than this share to the importance is not worth a new forecast. */
const SLIGHT_GAIN = 0.3;

/** The importance of one state, as a sum over the scenarios in which the system may fail. */
export class Forecast implements Importance {
  isKnown = true;
  value = 0;
  readonly tilt: RepairTilt = { share: 0.5, power: 0.5 };
  /** The first `count` are in use, the shortest first. */
  readonly scenarios: Scenario[] = [];
  count = 0;
  timeLeft = Infinity;
  /** The share of the first scenario that goes when the first repair ends. */
  shareLostWithRepair = 0;
  private readonly timing: FailureTiming = { window: 0.5, power: 0.5, entry: NO_CLASS };

  constructor(
    private readonly basis: ForecastBasis,
    private readonly isOfRegeneration: boolean,
  ) {}

  get valueAfterRepair(): number {
    return this.value - this.shareLostWithRepair * this.scenarios[0].importance;
  }

  nextScenario(): Scenario {
    if (this.count === this.scenarios.length) this.scenarios.push(new Scenario(this.basis));
    return this.scenarios[this.count++];
  }

  /** Call once the scenarios have been assessed. */
  sumUp(): void {
    const { scenarios, count } = this;
    const { focus, firstFailureImportance } = this.basis;
    const { exposure } = scenarios[count - 1].window;
    let value = 0;
    for (let j = 0; j < count; j++) value += scenarios[j].importance;
    for (let i = 0; i < focus.groups.length; i++) {
      const group = focus.groups[i];
      value += exposure[group.index] * Math.max(this.importanceOfUncovered(group), firstFailureImportance[group.index]);
    }
    this.value = value;
  }

  ignores(unit: number): boolean {
    const { state, firstFailureImportance } = this.basis;
    const group = state.groupOf[unit];
    let gain = firstFailureImportance[group.index];
    for (let j = 0; j < this.count; j++) gain += this.scenarios[j].gainFactor(group) * this.scenarios[j].gain[unit];
    return gain < SLIGHT_GAIN * this.value;
  }

  letTimePass(elapsed: number): void {
    for (let j = 0; j < this.count; j++) this.scenarios[j].shorten(elapsed);
    this.sumUp();
    this.basis.cost += costOfUnits(this.basis.focus.unitCount) / 2;
  }

  rateFailures(span: number): FailureImportance {
    const { scenarios, count, isOfRegeneration, basis } = this;
    const { groups } = basis.focus;
    const { afterFailure, afterFailureInSpan } = basis;
    let unchanged = 0;
    for (let j = 0; j < count; j++) {
      scenarios[j].fadeOver(span);
      if (!isOfRegeneration) unchanged += scenarios[j].fade * scenarios[j].importance;
    }
    const atStake = isOfRegeneration ? Math.max(span / scenarios[0].window.length, 0.01) : 1;
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i];
      const { index, first, end } = group;
      basis.afterUncovered[index] = this.importanceOfUncovered(group);
      basis.exposureAtStake[index] = scenarios[count - 1].window.exposure[index] * atStake;
      // A failure that adds to no present danger may still start a new one.
      const asFirst = isOfRegeneration ? 0 : basis.firstFailureImportance[index];
      const now = this.value + asFirst;
      const inSpan = unchanged + asFirst;
      for (let j = 0; j < count; j++) {
        const { gain, fade } = scenarios[j];
        const factor = scenarios[j].gainFactor(group);
        for (let unit = first; unit < end; unit++) {
          afterFailure[unit] = (j === 0 ? now : afterFailure[unit]) + factor * gain[unit];
          afterFailureInSpan[unit] = (j === 0 ? inSpan : afterFailureInSpan[unit]) + fade * factor * gain[unit];
        }
      }
    }
    return basis;
  }

  /** That of the scenario which accounts for most of the failure's importance, if one does. */
  timingOf(unit: number): FailureTiming {
    const { timing, basis } = this;
    const group = basis.state.groupOf[unit];
    let most = basis.afterFailureInSpan[unit] / 3;
    timing.power = 0;
    timing.entry = NO_CLASS;
    for (let j = 0; j < this.count; j++) {
      const scenario = this.scenarios[j];
      const gain = scenario.fade * scenario.gainFactor(group) * scenario.gain[unit];
      if (gain <= most) continue;
      most = gain;
      timing.window = scenario.window.length;
      timing.power = scenario.growth;
      timing.entry = basis.corrections.classOf(scenario.row, group.index);
    }
    return timing;
  }

  private importanceOfUncovered({ index, isAlwaysCovered, spec }: UnitGroup): number {
    if (isAlwaysCovered) return 0;
    const { downTimes, goal } = this.basis;
    const repair = downTimes.outages[index]?.law;
    const chance = 1 - spec.coverage;
    if (goal === "failures" || !repair) return chance;
    return chance * (goal === "downTime" ? repair.mean : repair.survival(this.timeLeft / 2));
  }
}
