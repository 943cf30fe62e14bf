import { hasOnlyLongRuns } from "../../model/evaluate.js";
import type { CompiledGate, Structure } from "../../model/structure.js";

/** One gate, with the state of each input as it was last told. */
class TrackedGate {
  private readonly inputIsDown: Uint8Array;
  private readonly hasWindows: boolean;
  private downCount = 0;
  /** Windows that hold at least k down inputs. */
  private fullWindows = 0;

  constructor(
    private readonly gate: CompiledGate,
    readonly node: number,
  ) {
    this.inputIsDown = new Uint8Array(gate.inputs.length);
    this.hasWindows = gate.width < gate.inputs.length && !gate.strict;
  }

  tell(position: number, isDown: number): void {
    const change = isDown - this.inputIsDown[position];
    if (change === 0) return;
    this.inputIsDown[position] = isDown;
    const othersDown = this.downCount - (1 - isDown);
    this.downCount += change;
    if (this.hasWindows && othersDown >= this.gate.k - 1) this.fullWindows += change * this.windowsDecidedBy(position);
  }

  isTrue(): boolean {
    if (this.hasWindows) return this.fullWindows > 0;
    const { gate, downCount } = this;
    if (gate.kind === "not") return downCount === 0;
    if (gate.kind === "xor") return downCount % 2 === 1;
    return downCount >= gate.k && (!gate.strict || hasOnlyLongRuns(gate, this.inputIsDown));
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
  private readonly top: number;
  private readonly gates: TrackedGate[];
  /** The wires out of node n are `firstWire[n]` … `firstWire[n + 1] − 1`. Each leads to one input of one gate. */
  private readonly firstWire: Int32Array;
  private readonly wireGate: Int32Array;
  private readonly wirePosition: Int32Array;
  private readonly changed: Int32Array;
  private readonly isListedAsChanged: Uint8Array;

  constructor({ unitCount, gates }: Structure) {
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
    for (const gate of this.gates) this.set(gate.node, +gate.isTrue());
  }

  get topIsTrue(): boolean {
    return this.isDown[this.top] === 1;
  }

  set(start: number, startIsDown: number): void {
    const { isDown, firstWire, changed, isListedAsChanged } = this;
    if (isDown[start] === startIsDown) return;
    isDown[start] = startIsDown;
    changed[0] = start;
    for (let pending = 1; pending > 0; ) {
      const node = changed[--pending];
      isListedAsChanged[node] = 0;
      for (let wire = firstWire[node]; wire < firstWire[node + 1]; wire++) {
        const gate = this.gates[this.wireGate[wire]];
        gate.tell(this.wirePosition[wire], isDown[node]);
        if (+gate.isTrue() === isDown[gate.node]) continue;
        isDown[gate.node] ^= 1;
        if (isListedAsChanged[gate.node]) continue;
        isListedAsChanged[gate.node] = 1;
        changed[pending++] = gate.node;
      }
    }
  }

  /** Whether the top gate would be true if this unit, which is up, were down. */
  isCritical(unit: number): boolean {
    this.set(unit, 1);
    const { topIsTrue } = this;
    this.set(unit, 0);
    return topIsTrue;
  }
}
