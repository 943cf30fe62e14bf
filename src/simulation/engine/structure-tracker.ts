import { hasOnlyLongRuns } from "../../model/evaluate.js";
import type { CompiledGate, Structure } from "../../model/structure.js";
import { tagUnits } from "./tags.js";

/** One gate, with the state of each input as it was last told. */
class TrackedGate {
  private readonly inputIsDown: Uint8Array;
  private readonly k: number;
  private readonly hasWindows: boolean;
  /** Whether it is true just when k inputs are down. */
  private readonly onlyCounts: boolean;
  private downCount = 0;
  /** Windows that hold at least k down inputs. */
  private fullWindows = 0;

  constructor(
    private readonly gate: CompiledGate,
    readonly node: number,
  ) {
    this.inputIsDown = new Uint8Array(gate.inputs.length);
    this.k = gate.k;
    this.hasWindows = gate.width < gate.inputs.length && !gate.strict;
    this.onlyCounts = !this.hasWindows && !gate.strict && gate.kind !== "not" && gate.kind !== "xor";
  }

  tell(position: number, isDown: number): void {
    const change = isDown - this.inputIsDown[position];
    this.inputIsDown[position] = isDown;
    this.downCount += change;
    const othersDown = this.downCount - isDown;
    if (this.hasWindows && othersDown >= this.k - 1) this.fullWindows += change * this.windowsDecidedBy(position);
  }

  isTrue(): boolean {
    if (this.hasWindows) return this.fullWindows > 0;
    return this.onlyCounts ? this.downCount >= this.k : this.isTrueThoughNotCoherent();
  }

  private isTrueThoughNotCoherent(): boolean {
    const { gate, downCount } = this;
    if (gate.strict) return downCount >= gate.k && hasOnlyLongRuns(gate, this.inputIsDown);
    return gate.kind === "not" ? downCount === 0 : downCount % 2 === 1;
  }

  /** How many windows around an input hold exactly k − 1 other down inputs. */
  private windowsDecidedBy(position: number): number {
    const { inputIsDown } = this;
    const { k, width, circular } = this.gate;
    const size = inputIsDown.length;
    const first = circular ? position - width + 1 : Math.max(0, position - width + 1);
    const last = circular ? position + width - 1 : Math.min(size - 1, position + width - 1);
    let others = -inputIsDown[position];
    let windows = 0;
    for (let end = first; end <= last; end++) {
      others += inputIsDown[wrap(end, size)];
      if (end < first + width - 1) continue;
      if (others === k - 1) windows++;
      others -= inputIsDown[wrap(end - width + 1, size)];
    }
    return windows;
  }
}

function wrap(position: number, size: number): number {
  return position < 0 ? position + size : position >= size ? position - size : position;
}

/** The structure function, kept up to date as units go down and come up, at a cost that does not grow with the model. */
export class StructureTracker {
  /** 1 for each unit that is down and each gate that is true. */
  readonly isDown: Uint8Array;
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
  /** The first `pending` are gates whose change has not yet been passed on. */
  private readonly changed: Int32Array;
  private pending = 0;
  private readonly isListedAsChanged: Uint8Array;

  constructor(structure: Structure) {
    const { unitCount, gates } = structure;
    const nodeCount = unitCount + gates.length;
    this.top = nodeCount - 1;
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
    this.announce(unit);
    if (this.pending > 0) this.propagate();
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
    if (this.isListedAsChanged[node]) return;
    this.isListedAsChanged[node] = 1;
    this.changed[this.pending++] = node;
  }

  private propagate(): void {
    while (this.pending > 0) {
      const node = this.changed[--this.pending];
      this.isListedAsChanged[node] = 0;
      this.announce(node);
    }
    this.topIsTrue = this.isDown[this.top] === 1;
  }

  /** Whether the top gate would be true if this unit, which is up, were down. */
  isCritical(unit: number): boolean {
    this.flip(unit);
    const { topIsTrue } = this;
    this.flip(unit);
    return topIsTrue;
  }
}
