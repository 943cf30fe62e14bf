import type { State } from "../engine/state.js";
import { type FlatDiagram, flatDiagramOf } from "./flat-diagram.js";

const NEVER = 2 ** 28;
/** In plain events, allowing for the calls that the memo answers. */
const COST_OF_DECISION = 1 / 128;
const MEMO_SIZE = 2 ** 14;
const MEMO_FIELDS = 3;

/**
 * The fewest further units that must go down for the top gate to be true: the number that still work in the minimal
 * cut set nearest to completion. It is a shortest path in the decision diagram, so no cut set is ever listed.
 */
export class Distance {
  /** Of one call, in plain events. */
  readonly cost: number;
  private readonly diagram: FlatDiagram;
  private readonly distances: Int32Array;
  /** Fingerprints and their distances: splitting comes back to the same sets of down units again and again. */
  private readonly memo = new Int32Array(MEMO_FIELDS * MEMO_SIZE).fill(-1);

  constructor(private readonly state: State) {
    this.diagram = flatDiagramOf(state.model.structure);
    this.cost = state.structure.isOneGate ? 0 : COST_OF_DECISION * this.diagram.asks.length;
    this.distances = new Int32Array(this.diagram.slotCount);
    this.distances[this.diagram.unitCount] = NEVER;
  }

  now(): number {
    if (this.state.structure.isOneGate) return this.state.structure.shortfall();
    const { memo } = this;
    const { fingerprintLow, fingerprintHigh } = this.state.structure;
    const at = MEMO_FIELDS * (fingerprintLow & (MEMO_SIZE - 1));
    if (memo[at] !== fingerprintLow || memo[at + 1] !== fingerprintHigh) {
      memo[at] = fingerprintLow;
      memo[at + 1] = fingerprintHigh;
      memo[at + 2] = this.measure();
    }
    return memo[at + 2];
  }

  private measure(): number {
    const { distances } = this;
    const { unitCount, firstDecision, asks, ifDown, ifUp, runStarts, top } = this.diagram;
    const { isDown } = this.state.structure;
    for (let unit = 0; unit < unitCount; unit++) distances[unit] = 1 - isDown[unit];
    for (let run = 1, i = 0; run < runStarts.length; run++) {
      const toTakeDown = distances[asks[i]];
      for (const end = runStarts[run]; i < end; i++) {
        distances[firstDecision + i] = Math.min(toTakeDown + distances[ifDown[i]], distances[ifUp[i]]);
      }
    }
    return distances[top];
  }
}
