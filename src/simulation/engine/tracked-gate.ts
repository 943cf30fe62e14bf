import { type Automaton, truthByCount } from "../../model/automata.js";
import { automatonOf, hasMemory } from "../../model/gate-rules.js";
import type { CompiledGate } from "../../model/structure.js";

/** One gate, with the state of each input as it was last told. */
export class TrackedGate {
  private readonly inputIsDown: Uint8Array;
  private readonly k: number;
  private readonly hasWindows: boolean;
  /** Whether it is true just when k inputs are down. */
  private readonly onlyCounts: boolean;
  private readonly automaton: Automaton | undefined;
  private readonly truthByCount: Uint8Array | undefined;
  /** The truth of a gate with a memory, which is worked out elsewhere. */
  isHeldTrue = false;
  private downCount = 0;
  /** The down inputs of each window, by the position at which it starts. */
  private readonly downInWindow: Int32Array;
  /** How many windows hold each number of down inputs, and the highest number that any does. */
  private readonly windowsHolding: Int32Array;
  private mostInWindow = 0;

  constructor(
    private readonly gate: CompiledGate,
    readonly node: number,
  ) {
    const { inputs, width, circular } = gate;
    this.automaton = automatonOf(gate);
    this.truthByCount = this.automaton?.isSymmetric ? truthByCount(this.automaton, inputs.length) : undefined;
    const isThreshold = !this.automaton && !hasMemory(gate);
    this.inputIsDown = new Uint8Array(inputs.length);
    this.k = gate.k;
    this.hasWindows = isThreshold && width < inputs.length;
    this.onlyCounts = isThreshold && !this.hasWindows;
    this.downInWindow = new Int32Array(this.hasWindows ? inputs.length - (circular ? 0 : width - 1) : 0);
    this.windowsHolding = new Int32Array(this.hasWindows ? width + 1 : 1);
    this.windowsHolding[0] = this.downInWindow.length;
  }

  tell(position: number, isDown: number): void {
    const change = isDown - this.inputIsDown[position];
    if (change === 0) return;
    this.inputIsDown[position] = isDown;
    this.downCount += change;
    if (this.hasWindows) this.recountWindows(position, change);
  }

  isTrue(): boolean {
    if (this.hasWindows) return this.mostInWindow >= this.k;
    return this.onlyCounts ? this.downCount >= this.k : this.isTrueOtherwise();
  }

  /** For a coherent gate: how many more inputs must go down to make it true. */
  get shortfall(): number {
    return Math.max(0, this.k - (this.hasWindows ? this.mostInWindow : this.downCount));
  }

  /** False only if the gate would stay as it is when this input, which is up, went down. */
  mayAnswerTo(position: number): boolean {
    const { downInWindow, k } = this;
    if (!this.hasWindows) return !this.onlyCounts || this.downCount === k - 1;
    for (let start = this.firstWindowOf(position); start <= position && start < downInWindow.length; start++) {
      if (downInWindow[start < 0 ? start + downInWindow.length : start] === k - 1) return true;
    }
    return false;
  }

  private isTrueOtherwise(): boolean {
    const { automaton, inputIsDown, truthByCount } = this;
    if (!automaton) return this.isHeldTrue;
    if (truthByCount) return truthByCount[this.downCount] === 1;
    let state = 0;
    for (let i = 0; i < inputIsDown.length; i++) state = automaton.next(state, inputIsDown[i]);
    return automaton.accepts(state);
  }

  private recountWindows(position: number, change: number): void {
    const { downInWindow, windowsHolding } = this;
    for (let start = this.firstWindowOf(position); start <= position && start < downInWindow.length; start++) {
      const window = start < 0 ? start + downInWindow.length : start;
      const before = downInWindow[window];
      downInWindow[window] = before + change;
      windowsHolding[before]--;
      windowsHolding[before + change]++;
      this.mostInWindow = Math.max(this.mostInWindow, before + change);
    }
    if (windowsHolding[this.mostInWindow] === 0) this.mostInWindow--;
  }

  /** Negative where a ring wraps round. */
  private firstWindowOf(position: number): number {
    const start = position - this.gate.width + 1;
    return start < 0 && !this.gate.circular ? 0 : start;
  }
}
