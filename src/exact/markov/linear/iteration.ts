import type { Effort } from "../effort.js";
import { exitRates, type Network, passCost } from "../network.js";

/** A `RewardSolver` that may give up: at the latest, once `effort.used` reaches `deadline`. */
export type Attempt = (rewards: Float64Array, deadline: number) => Promise<Float64Array | undefined>;

/** Rounding grows with the sweeps, so both are bounded together. */
const ERROR_PER_SWEEP = 1e-15;
const MOST_SWEEPS = 10_000;
const NEGLIGIBLE = 1e-300;

/** Gauss–Seidel sweeps that stop only on a proven bound of the relative error in every state. */
export function iteration(network: Network, effort: Effort, mostSweeps = MOST_SWEEPS): Attempt {
  const holdingTimes = exitRates(network).map((rate) => 1 / rate);
  return async (rewards, deadline) => {
    const series = new Series(network, holdingTimes);
    for (let sweeps = 1; sweeps <= mostSweeps && effort.used < deadline; sweeps++) {
      series.sweep(sweeps === 1 ? rewards : undefined);
      await effort.spend(2 * passCost(network));
      const tolerance = ERROR_PER_SWEEP * (sweeps + 20);
      const totals = series.ifDiedOut(tolerance / sweeps) ?? series.ifProportional(tolerance);
      if (totals) return totals;
    }
    return undefined;
  };
}

/**
 * The solution as a sum of terms u, uG, uG² … for a matrix G without negative entries. Each term is computed by itself,
 * not as the difference of two iterates, so a slow leak between nearly separate parts of the chain stays in view.
 */
class Series {
  private readonly totals: Float64Array;
  /** For each state, side by side: the reward earned in this sweep, the chance of leaving in it, and of staying on. */
  private readonly terms: Float64Array;

  constructor(
    private readonly network: Network,
    private readonly holdingTimes: Float64Array,
  ) {
    this.totals = new Float64Array(network.size);
    this.terms = new Float64Array(3 * network.size);
    for (let state = 0; state < network.size; state++) this.terms[3 * state + 2] = 1;
  }

  /** Only the first sweep is given the rewards. */
  sweep(rewards: Float64Array | undefined): void {
    const { terms, totals, holdingTimes } = this;
    const { size, start, target, rate, leak } = this.network;
    for (let state = 0; state < size; state++) {
      let earned = rewards ? rewards[state] : 0;
      let left = rewards ? leak[state] : 0;
      let stayed = 0;
      for (let edge = start[state], end = start[state + 1]; edge < end; edge++) {
        const next = 3 * target[edge];
        const weight = rate[edge];
        earned += weight * terms[next];
        left += weight * terms[next + 1];
        stayed += weight * terms[next + 2];
      }
      const time = holdingTimes[state];
      terms[3 * state] = earned * time;
      terms[3 * state + 1] = left * time;
      terms[3 * state + 2] = stayed * time;
      totals[state] += earned * time;
    }
  }

  /** If term k is at most ε times the sum so far in every state, all later terms add up to at most kε times the whole. */
  ifDiedOut(share: number): Float64Array | undefined {
    const { terms, totals } = this;
    for (let state = 0; state < totals.length; state++) {
      if (!(terms[3 * state] <= share * totals[state] + NEGLIGIBLE)) return undefined;
    }
    return totals;
  }

  /**
   * If the reward is between a and b times the chance of leaving in every state, it stays so in all later sweeps. What
   * is still to be earned is then between a and b times the chance of staying on.
   */
  ifProportional(tolerance: number): Float64Array | undefined {
    const { terms, totals } = this;
    let least = Infinity;
    let most = 0;
    const last = totals.length - 1;
    for (let at = 0; at < terms.length; at += 3) {
      if (terms[at] === 0 && terms[at + 1] === 0) continue;
      const ratio = terms[at] / terms[at + 1];
      if (ratio >= least && ratio <= most) continue;
      least = Math.min(least, ratio);
      most = Math.max(most, ratio);
      // The range only widens, so one state can show early that it is too wide.
      if (!this.isNarrow(least, most, last, tolerance)) return undefined;
    }
    for (let state = 0; state <= last; state++) if (!this.isNarrow(least, most, state, tolerance)) return undefined;
    for (let state = 0; state <= last; state++) totals[state] += ((least + most) / 2) * terms[3 * state + 2];
    return totals;
  }

  private isNarrow(least: number, most: number, state: number, tolerance: number): boolean {
    const stayed = this.terms[3 * state + 2];
    return (most - least) * stayed <= 2 * tolerance * (this.totals[state] + least * stayed);
  }
}
