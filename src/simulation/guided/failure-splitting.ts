import type { Random } from "../../math/random.js";
import { type State, WAITING } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import type { Focus } from "./focus.js";
import { type FailureImportance, type Importance, meanFade, NO_CLASS } from "./importance-function.js";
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
  /** By unit: the number of branches expected in the span. */
  private readonly expected: Float64Array;
  private span = 0;

  constructor(
    private readonly state: State,
    private readonly focus: Focus,
    private readonly random: Random,
    /** Branches that leave blindly. They keep every failure possible, whatever the importance function makes of it. */
    private readonly exploration: number,
    private readonly mostBranches: number,
  ) {
    this.expected = new Float64Array(state.model.unitCount);
  }

  /** Gives a path its branches. In a regeneration state every failure is split off, as the nominal path scores nothing. */
  split(path: Path, importance: Importance, span: number, isRegeneration: boolean): void {
    this.span = span;
    const failures = importance.rateFailures(span);
    let total = 0;
    const { groups } = this.focus;
    for (let i = 0; i < groups.length; i++) total += this.expectBranches(groups[i], path, failures, isRegeneration);
    const scale = Math.min(1, this.mostBranches / total);
    path.count = 0;
    if (path.phase >= scale * total) {
      path.phase -= scale * total;
      return;
    }
    for (let i = 0; i < groups.length; i++) {
      const { first, end } = groups[i];
      for (let unit = first; unit < end; unit++) {
        const expected = scale * this.expected[unit];
        for (path.phase -= expected; path.phase < 0; path.phase++)
          this.drawBranch(path, unit, importance, failures, expected);
      }
    }
  }

  /** What the failures in the next `span` of a regeneration state are expected to score. */
  importanceOfFailures(importance: Importance, span: number): number {
    const { state } = this;
    const { afterFailureInSpan, afterUncovered } = importance.rateFailures(span);
    let sum = 0;
    for (const { first, end, index, hasFixedLife } of this.focus.groups) {
      for (let unit = first; unit < end && !hasFixedLife; unit++)
        sum += state.exposureOf(unit, span) * (afterFailureInSpan[unit] + afterUncovered[index]);
    }
    return sum;
  }

  /** Which units are split must not depend on the span, because the span's end is itself a natural failure. */
  private expectBranches(group: UnitGroup, path: Path, failures: FailureImportance, isRegeneration: boolean): number {
    const { state, span, expected } = this;
    const { first, end, ages } = group;
    const { afterFailure, afterFailureInSpan, afterUncovered, exposureAtStake } = failures;
    const { coverage } = group.spec;
    const perImportance = path.weight / path.target;
    const uncovered = afterUncovered[group.index];
    const atStake = exposureAtStake[group.index];
    const blind = atStake > 0 ? this.exploration / (this.focus.groups.length * atStake) : 1;
    const isNatural = group.hasFixedLife || state.isSuspended;
    const perCovered = perImportance * coverage;
    const otherwise = perImportance * uncovered + blind;
    const leastBoost = isRegeneration ? 0 : LEAST_BOOST;
    const { status } = state;
    const { isSplit } = path;
    const rates = state.rates.leaves;
    let total = 0;
    for (let unit = first; unit < end; unit++) {
      isSplit[unit] = 0;
      expected[unit] = 0;
      if (isNatural || status[unit] >= WAITING || perCovered * afterFailure[unit] + otherwise < leastBoost) continue;
      const exposure = ages ? state.roughExposureOf(unit, group, span) : rates[unit] && rates[unit] * span;
      isSplit[unit] = 1;
      expected[unit] = exposure * (perCovered * afterFailureInSpan[unit] + otherwise);
      total += expected[unit];
    }
    return total;
  }

  private drawBranch(
    path: Path,
    unit: number,
    importance: Importance,
    failures: FailureImportance,
    expected: number,
  ): void {
    const { state, random, span } = this;
    const group = state.groupOf[unit];
    const exposure = state.exposureOf(unit, span);
    if (exposure === 0) return;
    const branch = path.nextBranch();
    branch.unit = unit;
    branch.weight = (path.weight * exposure) / expected;
    branch.isCovered = group.spec.coverage === 1 || this.drawCoverage(branch, group, failures);
    const { window, power, entry } = importance.timingOf(unit);
    branch.entry = branch.isCovered ? entry : NO_CLASS;
    branch.forecast = branch.weight * failures.afterFailureInSpan[unit];

    // An early failure leaves more of the window for the rest.
    let share = random.uniform();
    const spent = Math.min(1, span / window);
    if (branch.isCovered && power > 1 && spent >= 1e-6) {
      const fade = meanFade(spent, power);
      if (random.uniform() >= EVEN_SHARE) share = (1 - (1 - share * power * spent * fade) ** (1 / power)) / spent;
      branch.weight /= EVEN_SHARE + ((1 - EVEN_SHARE) * Math.max(0, 1 - share * spent) ** (power - 1)) / fade;
    }
    branch.time = state.time + Math.min(span, state.durationOf(unit, share * exposure));
  }

  private drawCoverage(branch: Branch, { spec: { coverage }, index }: UnitGroup, failures: FailureImportance): boolean {
    const covered = coverage * failures.afterFailureInSpan[branch.unit];
    const byImportance = covered / (covered + failures.afterUncovered[index]) || 0;
    const chance = coverage === 0 ? 0 : 0.05 + 0.9 * byImportance;
    const isCovered = this.random.uniform() < chance;
    branch.weight *= isCovered ? coverage / chance : (1 - coverage) / (1 - chance);
    return isCovered;
  }
}
