import type { Effort } from "../effort.js";
import { gather } from "../network.js";
import { Fill, type Plan } from "./fill.js";

/** The expected reward earned until the network is left, from each state, given each state's rate of earning. */
export type RewardSolver = (rewards: Float64Array) => Promise<Float64Array>;

/** Below this, rates that underflowed on the way might have mattered. */
export const SMALLEST_PIVOT = 1e-280;

/**
 * Eliminates states in the way of Grassmann, Taksar and Heyman: a pivot is the sum of the rates that remain, never a
 * difference. Nothing is subtracted anywhere, so every result has a small relative error, however stiff the chain.
 */
export async function eliminate(plan: Plan, effort: Effort): Promise<RewardSolver> {
  const factors = new Factors(plan);
  const fill = new Fill(plan.graph);
  for (let state = 0; state < plan.network.size; state++) {
    await effort.spend(factors.addRow(state, fill.earlierNeighbours(state)));
    if (!(factors.pivot[state] >= SMALLEST_PIVOT)) throw effort.outOfRange();
  }
  return async (rewards) => {
    await effort.spend(factors.solveCost);
    return factors.solve(rewards);
  };
}

/** Entries `start[k]` … `start[k + 1] − 1` join state `k` to the later states, as they were when `k` was eliminated. */
class Factors {
  readonly pivot: Float64Array;
  readonly solveCost: number;
  private readonly start: Int32Array;
  private readonly later: Int32Array;
  private readonly rateOut: Float64Array;
  /** The rate in from the later state, over the pivot. */
  private readonly shareIn: Float64Array;
  private readonly leak: Float64Array;
  private readonly row: Float64Array;
  private readonly nextEntry: Int32Array;

  constructor(private readonly plan: Plan) {
    const { size, leak } = plan.network;
    this.start = new Int32Array(size + 1);
    for (let state = 0; state < size; state++) this.start[state + 1] = this.start[state] + plan.widths[state];
    const entries = this.start[size];
    this.later = new Int32Array(entries);
    this.rateOut = new Float64Array(entries);
    this.shareIn = new Float64Array(entries);
    this.pivot = new Float64Array(size);
    this.row = new Float64Array(size);
    this.leak = leak.slice();
    this.solveCost = 4 * entries + 20 * size + 200;
    const fill = new Fill(plan.graph);
    const next = this.start.slice();
    for (let state = 0; state < size; state++) {
      for (const earlier of fill.earlierNeighbours(state)) this.later[next[earlier]++] = state;
    }
    this.nextEntry = this.start.slice();
  }

  /** Sends a state's transitions to earlier states on to where those lead. Returns the steps taken. */
  addRow(state: number, earlierStates: Int32Array): number {
    const { start, later, rateOut, row, leak, pivot } = this;
    const { start: firstEdge, target, rate } = this.plan.network;
    let steps = 50;
    for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) row[target[edge]] += rate[edge];
    for (let i = 0; i < earlierStates.length; i++) {
      const earlier = earlierStates[i];
      const share = row[earlier] / pivot[earlier];
      this.shareIn[this.nextEntry[earlier]++] = share;
      row[earlier] = 0;
      if (share === 0) continue;
      leak[state] += share * leak[earlier];
      const end = start[earlier + 1];
      let entry = start[earlier];
      // Four at a time, as the loop's own cost is much of the whole.
      for (; entry + 3 < end; entry += 4) {
        row[later[entry]] += share * rateOut[entry];
        row[later[entry + 1]] += share * rateOut[entry + 1];
        row[later[entry + 2]] += share * rateOut[entry + 2];
        row[later[entry + 3]] += share * rateOut[entry + 3];
      }
      for (; entry < end; entry++) row[later[entry]] += share * rateOut[entry];
      steps += 1.5 * (end - start[earlier]) + 10;
    }
    row[state] = 0;
    pivot[state] = leak[state];
    for (let entry = start[state]; entry < start[state + 1]; entry++) {
      rateOut[entry] = row[later[entry]];
      pivot[state] += rateOut[entry];
      row[later[entry]] = 0;
    }
    return steps;
  }

  solve(rewards: Float64Array): Float64Array {
    const { start, later, rateOut, shareIn, pivot } = this;
    const { order } = this.plan;
    const values = gather(rewards, order);
    for (let state = 0; state < order.length; state++) {
      const value = values[state];
      const end = start[state + 1];
      for (let entry = start[state]; entry < end; entry++) values[later[entry]] += shareIn[entry] * value;
    }
    const totals = new Float64Array(order.length);
    for (let state = order.length - 1; state >= 0; state--) {
      let sum = values[state];
      const end = start[state + 1];
      for (let entry = start[state]; entry < end; entry++) sum += rateOut[entry] * values[later[entry]];
      totals[order[state]] = values[state] = sum / pivot[state];
    }
    return totals;
  }
}
