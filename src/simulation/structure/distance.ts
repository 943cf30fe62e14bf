import type { State } from "../engine/state.js";
import { type FlatDiagram, flatDiagramOf } from "./flat-diagram.js";
import { outlineOf } from "./outline.js";

const NEVER = 2 ** 28;
/** In plain events, allowing for the calls that the memo answers. */
const COST_OF_DECISION = 1 / 128;
const MEMO_SIZE = 2 ** 14;
const MEMO_FIELDS = 3;

/** The distance of the whole tree from failure, remembered for the sets of down units that recur. */
export class Distance {
  /** Of one call, in plain events. */
  readonly cost: number;
  private readonly diagram: FlatDiagram | undefined;
  private readonly distances: Int32Array;
  /** Fingerprints and their distances: splitting comes back to the same sets of down units again and again. */
  private readonly memo: Int32Array;

  constructor(private readonly state: State) {
    const { isOneGate } = state.structure;
    this.diagram = isOneGate ? undefined : flatDiagramOf(outlineOf(state.model).structure);
    this.cost = COST_OF_DECISION * (this.diagram?.asks.length ?? 0);
    this.distances = new Int32Array(this.diagram?.slotCount ?? 0);
    this.memo = new Int32Array(isOneGate ? 0 : MEMO_FIELDS * MEMO_SIZE).fill(-1);
  }

  now(): number {
    if (!this.diagram) return this.state.structure.shortfall();
    // Fingerprints know only the model's own gates.
    if (this.state.model.structure.dynamicFeature) return distanceIn(this.diagram, this.state, this.distances);
    const { memo } = this;
    const { fingerprintLow, fingerprintHigh } = this.state.structure;
    const at = MEMO_FIELDS * (fingerprintLow & (MEMO_SIZE - 1));
    if (memo[at] !== fingerprintLow || memo[at + 1] !== fingerprintHigh) {
      memo[at] = fingerprintLow;
      memo[at + 1] = fingerprintHigh;
      memo[at + 2] = distanceIn(this.diagram, this.state, this.distances);
    }
    return memo[at + 2];
  }
}

/**
 * The fewest further units that must go down for the top gate to be true: the number that still work in the minimal
 * cut set nearest to completion. It is a shortest path in the decision diagram, so no cut set is ever listed.
 * `distances` is room for one number a slot.
 */
export function distanceIn(
  diagram: FlatDiagram,
  { structure: { isDown }, model }: State,
  distances: Int32Array,
): number {
  const { firstUnit, endUnit, unitCount, firstDecision, asks, ifDown, ifUp, runStarts, top } = diagram;
  for (let unit = firstUnit; unit < endUnit; unit++) distances[unit] = unit < model.unitCount ? 1 - isDown[unit] : 0;
  distances[unitCount] = NEVER;
  for (let run = 1, i = 0; run < runStarts.length; run++) {
    const toTakeDown = distances[asks[i]];
    for (const end = runStarts[run]; i < end; i++) {
      distances[firstDecision + i] = Math.min(toTakeDown + distances[ifDown[i]], distances[ifUp[i]]);
    }
  }
  return distances[top];
}
