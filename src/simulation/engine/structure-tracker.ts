import type { CompiledGate, Structure } from "../../model/structure.js";
import { tagUnits } from "./tags.js";
import { TrackedGate } from "./tracked-gate.js";

/** The structure function, kept up to date as units go down and come up, at a cost that does not grow with the model. */
export class StructureTracker {
  /** 1 for each unit that is down. The gates follow, but are kept up to date only when the top one may be true. */
  readonly isDown: Uint8Array;
  /** The top gate is false whenever fewer units than this are down. */
  readonly fewestToFail: number;
  /** Whether the tree is one coherent gate over distinct units, as a k-out-of-n or consecutive system is. */
  readonly isOneGate: boolean;
  downCount = 0;
  topIsTrue = false;
  /** 64 bits that name the set of down units: the sums of their tags. */
  fingerprintLow = 0;
  fingerprintHigh = 0;
  private readonly tags: Int32Array;
  private readonly top: number;
  private readonly gates: TrackedGate[];
  /** The wires out of node n are `firstWire[n]` … `firstWire[n + 1] − 1`. Each leads to one input of one gate. */
  private readonly firstWire: Int32Array;
  private readonly wireGate: Int32Array;
  private readonly wirePosition: Int32Array;
  /** The first `pending` are units and gates whose change has not yet been passed on. */
  private readonly changed: Int32Array;
  private pending = 0;
  private readonly isListedAsChanged: Uint8Array;

  constructor(structure: Structure) {
    const { unitCount, gates } = structure;
    const nodeCount = unitCount + gates.length;
    this.top = nodeCount - 1;
    this.isOneGate =
      structure.isCoherent && !structure.dynamicFeature && gates.length === 1 && hasDistinctUnits(gates[0], unitCount);
    this.fewestToFail = lowerBoundOnCutSize(structure);
    this.isDown = new Uint8Array(nodeCount);
    this.changed = new Int32Array(nodeCount);
    this.isListedAsChanged = new Uint8Array(nodeCount);
    this.gates = gates.map((gate, index) => new TrackedGate(gate, unitCount + index));

    this.firstWire = new Int32Array(nodeCount + 1);
    for (const { inputs } of gates) for (const node of inputs) this.firstWire[node + 1]++;
    for (let node = 0; node < nodeCount; node++) this.firstWire[node + 1] += this.firstWire[node];
    this.wireGate = new Int32Array(this.firstWire[nodeCount]);
    this.wirePosition = new Int32Array(this.firstWire[nodeCount]);
    const nextWire = this.firstWire.slice();
    gates.forEach(({ inputs }, index) => {
      inputs.forEach((node, position) => {
        this.wireGate[nextWire[node]] = index;
        this.wirePosition[nextWire[node]++] = position;
      });
    });
    this.tags = tagUnits(structure);
    for (const gate of this.gates) {
      this.reconsider(gate);
      this.propagate();
    }
  }

  /** Takes a unit down if it is up, and up if it is down. */
  flip(unit: number): void {
    this.isDown[unit] ^= 1;
    const sign = 2 * this.isDown[unit] - 1;
    this.fingerprintLow = (this.fingerprintLow + Math.imul(sign, this.tags[2 * unit])) | 0;
    this.fingerprintHigh = (this.fingerprintHigh + Math.imul(sign, this.tags[2 * unit + 1])) | 0;
    this.downCount += sign;
    this.listAsChanged(unit);
    if (this.downCount >= this.fewestToFail) this.propagate();
    else this.topIsTrue = false;
  }

  /** Sets the truth of a gate with a memory. Flipping its inputs leaves that as it is. */
  hold(index: number, isTrue: boolean): void {
    this.gates[index].isHeldTrue = isTrue;
    this.reconsider(this.gates[index]);
    this.propagate();
  }

  private announce(node: number): void {
    const isDown = this.isDown[node];
    for (let wire = this.firstWire[node], end = this.firstWire[node + 1]; wire < end; wire++) {
      const gate = this.gates[this.wireGate[wire]];
      gate.tell(this.wirePosition[wire], isDown);
      this.reconsider(gate);
    }
  }

  private reconsider(gate: TrackedGate): void {
    const { node } = gate;
    if (+gate.isTrue() === this.isDown[node]) return;
    this.isDown[node] ^= 1;
    this.listAsChanged(node);
  }

  private listAsChanged(node: number): void {
    if (this.isListedAsChanged[node]) return;
    this.isListedAsChanged[node] = 1;
    this.changed[this.pending++] = node;
  }

  /** Brings every gate up to date. */
  propagate(): void {
    while (this.pending > 0) {
      const node = this.changed[--this.pending];
      this.isListedAsChanged[node] = 0;
      this.announce(node);
    }
    this.topIsTrue = this.isDown[this.top] === 1;
  }

  /** If `isOneGate`: the fewest further units that must go down for it to be true. */
  shortfall(): number {
    this.propagate();
    return this.gates[0].shortfall;
  }

  /** Whether the top gate would be true if this unit, which is up, were down. */
  isCritical(unit: number): boolean {
    if (this.pending > 0) this.propagate();
    const wire = this.firstWire[unit];
    const hasOneWire = this.firstWire[unit + 1] === wire + 1;
    if (hasOneWire && !this.gates[this.wireGate[wire]].mayAnswerTo(this.wirePosition[wire])) return this.topIsTrue;
    this.flip(unit);
    const { topIsTrue } = this;
    this.flip(unit);
    return topIsTrue;
  }
}

function hasDistinctUnits({ inputs }: CompiledGate, unitCount: number): boolean {
  return inputs.toSorted().every((node, i, sorted) => node < unitCount && node !== sorted[i - 1]);
}

function lowerBoundOnCutSize({ unitCount, gates, isCoherent, dynamicFeature }: Structure): number {
  if (!isCoherent || dynamicFeature) return 0;
  const bounds = new Int32Array(unitCount + gates.length).fill(1);
  gates.forEach((gate, index) => {
    const { k, inputs } = gate;
    bounds[unitCount + index] = hasDistinctUnits(gate, unitCount)
      ? k
      : inputs.map((node) => bounds[node]).sort()[k - 1];
  });
  return bounds[bounds.length - 1];
}
