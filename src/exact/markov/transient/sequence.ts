import { dot, type Network } from "../network.js";

/** Asks for the chance of being down: of being in a state of `isDown` or, without that, of having leaked. */
export interface Transient {
  readonly network: Network;
  readonly initial: Float64Array;
  readonly isDown?: Float64Array;
}

/** A random stretch of time, seen from its end. */
export interface Stride {
  /** From each state, the expected value of the state reached. Having leaked is worth 0. */
  expected(values: Float64Array): Promise<Float64Array>;
  /** From each state, the chance of leaking on the way. */
  leaked(): Promise<Float64Array>;
}

const SETTLED = 2e-12;
/** Standard deviations below a Poisson mean, past which all weights underflow. */
const FAR_TAIL = 40;

/**
 * The chance of being down after 0, 1, 2 … strides. It is followed from all states at once, so once the start no longer
 * matters the rest is known: later values are averages of present ones, and cannot leave their range.
 */
export class Sequence {
  private readonly values: number[];
  private readonly upAtStart: number;
  /** From each state: the chance of being down now, and of leaking in the latest stride. */
  private down: Float64Array;
  private leaking: Float64Array | undefined;
  /** Once settled, the logarithm of the chance that a system that is up stays so for a stride. */
  private logSurvival: number | undefined;

  constructor(
    private readonly problem: Transient,
    private readonly stride: Stride,
  ) {
    this.down = problem.isDown ?? new Float64Array(problem.network.size);
    this.values = [dot(problem.initial, this.down)];
    this.upAtStart = problem.initial.reduce((sum, chance) => sum + chance, 0);
  }

  get length(): number {
    return this.values.length;
  }

  get isSettled(): boolean {
    return this.logSurvival !== undefined;
  }

  async extendTo(strides: number): Promise<void> {
    while (this.values.length <= strides && !this.isSettled) {
      await (this.problem.isDown ? this.advanceStates() : this.advanceLeaks());
      this.values.push(dot(this.problem.initial, this.down));
    }
  }

  /** Extend the sequence first. */
  at(strides: number): number {
    const last = this.values.length - 1;
    if (strides <= last) return this.values[strides];
    return this.afterSurviving((strides - last) * (this.logSurvival as number));
  }

  /** The average over a Poisson number of strides, if the sequence has settled long before any likely number. */
  settledAverage(mean: number): number | undefined {
    const { logSurvival, length } = this;
    if (logSurvival === undefined || mean - FAR_TAIL * Math.sqrt(mean) < length) return undefined;
    return this.afterSurviving(mean * Math.expm1(logSurvival) - (length - 1) * logSurvival);
  }

  private afterSurviving(logChance: number): number {
    const latest = this.values[this.length - 1];
    return latest - (this.upAtStart - latest) * Math.expm1(logChance);
  }

  private async advanceStates(): Promise<void> {
    this.down = await this.stride.expected(this.down);
    if (commonValue(this.down.length, (state) => this.down[state]) !== undefined) this.logSurvival = 0;
  }

  private async advanceLeaks(): Promise<void> {
    const { down, stride } = this;
    const leaking = await (this.leaking ? stride.expected(this.leaking) : stride.leaked());
    const hazard = commonValue(down.length, (state) => leaking[state] / (1 - down[state]));
    for (let state = 0; state < down.length; state++) down[state] += leaking[state];
    this.leaking = leaking;
    if (hazard !== undefined) this.logSurvival = Math.log1p(-Math.min(1, hazard));
    else if (down.every((chance) => chance >= 1 - SETTLED)) this.logSurvival = 0;
  }
}

/** The value that all states share, if they do. */
function commonValue(size: number, valueAt: (state: number) => number): number | undefined {
  const first = valueAt(0);
  if (!(first >= 0 && first < Infinity)) return undefined;
  for (let state = 1; state < size; state++) {
    if (!(Math.abs(valueAt(state) - first) <= SETTLED * first)) return undefined;
  }
  return first;
}
