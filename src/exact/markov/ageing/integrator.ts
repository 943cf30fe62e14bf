import { findBlocks } from "../blocks.js";
import type { Effort } from "../effort.js";
import type { GeneratedChain } from "../generation/generate.js";
import type { Clocks } from "./clocks.js";
import { Radau, STAGES } from "./radau.js";

/** For one step against two half steps. The half steps, which are kept, are hundreds of times better. */
const TOLERANCE = 1e-10;
const LONGEST_STEP = 8;
const SHORTEST_STEP = 1e-9;

/** The chance of each state and, after them, the expected time spent up so far. */
export type Chances = Float64Array;

/**
 * Solves the forward equations of a chain without cycles, in log time. Each state depends only on those before it, so
 * an implicit step is a small solve for one state after another.
 */
export class Integrator {
  private readonly radau = new Radau();
  private readonly order: Int32Array;
  /** For each state, and for each clock, a value at every node of the step. */
  private readonly gains: Float64Array;
  private readonly intensities: Float64Array;
  private stepSize = 1;
  private work = 0;

  /** `floor` is the absolute error that a step may make in a state. */
  constructor(
    private readonly chain: GeneratedChain,
    private readonly clocks: Clocks,
    private readonly floor: number,
    private readonly effort: Effort,
  ) {
    this.order = findBlocks(chain).order.reverse();
    this.gains = new Float64Array(STAGES * chain.size);
    this.intensities = new Float64Array(STAGES * clocks.count);
  }

  /** Takes one step of the size that the error allows, ending at `limit` at the latest. */
  async advance(chances: Chances, time: number, limit: number): Promise<{ chances: Chances; time: number }> {
    for (;;) {
      if (this.stepSize < SHORTEST_STEP) throw this.effort.refusal("has hazards that change too sharply to follow");
      const end = Math.min(limit, time * Math.exp(this.stepSize));
      const size = Math.log(end / time);
      if (this.clocks.leaps(time, end)) {
        this.stepSize = size / 2;
        continue;
      }
      const middle = time * Math.exp(size / 2);
      const whole = this.step(chances, time, size);
      const halves = this.step(this.step(chances, time, size / 2), middle, size / 2);
      await this.effort.spend(this.work);
      this.work = 0;
      const error = this.errorOf(whole, halves);
      const growth = Number.isNaN(error) ? 0.2 : Math.max(0.2, Math.min(2, 0.8 * error ** (-1 / (1.5 * STAGES))));
      if (!(end === limit && error <= 1)) this.stepSize = Math.min(LONGEST_STEP, size * growth);
      if (error <= 1) return { chances: halves, time: end };
    }
  }

  private errorOf(rough: Chances, fine: Chances): number {
    let worst = 0;
    for (let i = 0; i < fine.length; i++) {
      worst = Math.max(worst, Math.abs(rough[i] - fine[i]) / (TOLERANCE * Math.abs(fine[i]) + this.floor));
    }
    return worst;
  }

  private step(chances: Chances, time: number, size: number): Chances {
    const { chain, radau, gains, intensities } = this;
    const times = radau.nodes.map((node) => time * Math.exp(node * size));
    for (let at = 0; at < intensities.length; at++) {
      intensities[at] = size * this.clocks.intensity(Math.floor(at / STAGES), times[at % STAGES]);
    }
    gains.fill(0);
    const next = new Float64Array(chances.length);
    const [gain, loss, path, up] = Array.from({ length: 4 }, () => new Float64Array(STAGES));
    for (const state of this.order) {
      let involved = Math.abs(chances[state]);
      for (let i = 0; i < STAGES; i++) {
        gain[i] = gains[STAGES * state + i];
        involved += Math.abs(gain[i]);
      }
      if (involved < this.floor / 100) continue;
      this.sumLosses(state, loss);
      radau.solve(chances[state], gain, loss, path);
      this.passOn(state, path);
      next[state] = path[STAGES - 1];
      if (!chain.isDown[state]) for (let i = 0; i < STAGES; i++) up[i] += path[i] * times[i];
      this.work += 1000 + 5 * STAGES * (chain.start[state + 1] - chain.start[state]);
    }
    next[chain.size] = chances[chain.size] + size * radau.integral(up);
    this.work += 4 * gains.length + 200 * intensities.length + 2000;
    return next;
  }

  private sumLosses(state: number, loss: Float64Array): void {
    const { intensities } = this;
    const { start, rate, clock } = this.chain;
    for (let i = 0; i < STAGES; i++) loss[i] = 0;
    for (let edge = start[state]; edge < start[state + 1]; edge++) {
      const first = STAGES * clock[edge];
      for (let i = 0; i < STAGES; i++) loss[i] += rate[edge] * intensities[first + i];
    }
  }

  private passOn(state: number, path: Float64Array): void {
    const { intensities, gains } = this;
    const { start, target, rate, clock } = this.chain;
    for (let edge = start[state]; edge < start[state + 1]; edge++) {
      const first = STAGES * clock[edge];
      const into = STAGES * target[edge];
      for (let i = 0; i < STAGES; i++) gains[into + i] += rate[edge] * intensities[first + i] * path[i];
    }
  }
}
