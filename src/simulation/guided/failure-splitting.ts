import type { Random } from "../../math/random.js";
import { type State, WAITING } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import type { Focus } from "./focus.js";
import { type ImportanceFunction, meanFade, NO_CLASS } from "./importance-function.js";
import type { Branch, Path } from "./path.js";

/** The window's upper edge: a unit's failures are split off when they should be this many times as frequent. */
const LEAST_BOOST = 2;
/** The share of failure times that are drawn without regard to their timing's importance. */
const EVEN_SHARE = 0.15;

/**
 * Splits failures off a path in the span before its next natural event. Each unit's are made as frequent as it takes for
 * a branch to start in the weight window, and carry the likelihood ratio of that choice.
 */
export class FailureSplitting {
  /** By unit, for the span: its cumulative hazard, and the number of branches expected. */
  private readonly exposure: Float64Array;
  private readonly expected: Float64Array;
  private span = 0;

  constructor(
    private readonly state: State,
    private readonly focus: Focus,
    private readonly importance: ImportanceFunction,
    private readonly random: Random,
    /** Branches that leave blindly. They keep every failure possible, whatever the importance function makes of it. */
    private readonly exploration: number,
    private readonly mostBranches: number,
  ) {
    this.exposure = new Float64Array(state.model.unitCount);
    this.expected = new Float64Array(state.model.unitCount);
  }

  /** Gives a path its branches. In a regeneration state every failure is split off, as the nominal path scores nothing. */
  split(path: Path, span: number, isRegeneration: boolean): void {
    this.span = span;
    this.importance.rateFailures(span, isRegeneration);
    let total = 0;
    for (const group of this.focus.groups) total += this.expectBranches(group, path, isRegeneration);
    const scale = Math.min(1, this.mostBranches / total);
    path.count = 0;
    if (path.phase >= scale * total) {
      path.phase -= scale * total;
      return;
    }
    for (const { first, end } of this.focus.groups) {
      for (let unit = first; unit < end; unit++) {
        const expected = scale * this.expected[unit];
        for (path.phase -= expected; path.phase < 0; path.phase++) this.drawBranch(path, unit, expected);
      }
    }
  }

  /** What the failures in the next `span` of a regeneration state are expected to score. */
  importanceOfFailures(span: number): number {
    const { state, importance } = this;
    importance.rateFailures(span, true);
    let sum = 0;
    for (const { first, end, index, hasFixedLife } of this.focus.groups) {
      for (let unit = first; unit < end && !hasFixedLife; unit++)
        sum += state.exposureOf(unit, span) * (importance.afterFailureInSpan[unit] + importance.afterUncovered[index]);
    }
    return sum;
  }

  /** Which units are split must not depend on the span, because the span's end is itself a natural failure. */
  private expectBranches(group: UnitGroup, path: Path, isRegeneration: boolean): number {
    const { state, span } = this;
    const { afterFailure, afterFailureInSpan, afterUncovered, exposureAtStake } = this.importance;
    const { coverage } = group.spec;
    const perImportance = path.weight / path.target;
    const uncovered = afterUncovered[group.index];
    const atStake = exposureAtStake[group.index];
    const blind = atStake > 0 ? this.exploration / (this.focus.groups.length * atStake) : 1;
    const isNatural = group.hasFixedLife || state.isSuspended;
    let total = 0;
    for (let unit = group.first; unit < group.end; unit++) {
      const boost = perImportance * (coverage * afterFailure[unit] + uncovered) + blind;
      const isSplit = !isNatural && state.status[unit] < WAITING && (isRegeneration || boost >= LEAST_BOOST);
      path.isSplit[unit] = +isSplit;
      this.expected[unit] = 0;
      if (!isSplit) continue;
      this.exposure[unit] = state.exposureOf(unit, span);
      this.expected[unit] =
        this.exposure[unit] * (perImportance * (coverage * afterFailureInSpan[unit] + uncovered) + blind);
      total += this.expected[unit];
    }
    return total;
  }

  private drawBranch(path: Path, unit: number, expected: number): void {
    const { state, importance, random, span } = this;
    const group = state.groupOf[unit];
    const branch = path.nextBranch();
    branch.unit = unit;
    branch.weight = (path.weight * this.exposure[unit]) / expected;
    branch.isCovered = group.spec.coverage === 1 || this.drawCoverage(branch, group);
    const { window, power, entry } = importance.timingOf(unit);
    branch.entry = branch.isCovered ? entry : NO_CLASS;
    branch.forecast = branch.weight * importance.afterFailureInSpan[unit];

    // An early failure leaves more of the window for the rest.
    let share = random.uniform();
    const spent = Math.min(1, span / window);
    if (branch.isCovered && power > 1 && spent >= 1e-6) {
      const fade = meanFade(spent, power);
      if (random.uniform() >= EVEN_SHARE) share = (1 - (1 - share * power * spent * fade) ** (1 / power)) / spent;
      branch.weight /= EVEN_SHARE + ((1 - EVEN_SHARE) * Math.max(0, 1 - share * spent) ** (power - 1)) / fade;
    }
    branch.time = state.time + Math.min(span, state.durationOf(unit, share * this.exposure[unit]));
  }

  private drawCoverage(branch: Branch, { spec: { coverage }, index }: UnitGroup): boolean {
    const covered = coverage * this.importance.afterFailureInSpan[branch.unit];
    const byImportance = covered / (covered + this.importance.afterUncovered[index]) || 0;
    const chance = coverage === 0 ? 0 : 0.05 + 0.9 * byImportance;
    const isCovered = this.random.uniform() < chance;
    branch.weight *= isCovered ? coverage / chance : (1 - coverage) / (1 - chance);
    return isCovered;
  }
}
