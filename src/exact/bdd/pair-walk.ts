import { STEPS_BETWEEN_PAUSES, type Work } from "../work.js";
import type { Edge } from "./diagram.js";
import { hashPair, tableSizeFor } from "./node-table.js";

/** A quantity of two diagrams, defined by recursion on their first variable. */
export interface PairRules {
  /** The answer, where it needs no recursion. */
  settle(left: Edge, right: Edge): number | undefined;
  split(left: Edge, right: Edge): { level: number; low: [Edge, Edge]; high: [Edge, Edge] };
  combine(level: number, low: number, high: number): number;
}

interface Frame {
  pair: [Edge, Edge];
  level: number;
  high: [Edge, Edge];
  lowAnswer: number | undefined;
}

const LARGEST_CACHE = 2 ** 22;

/** Runs such a recursion with its own stack, and a cache that forgets whatever collides. */
export class PairWalk {
  private readonly keys: Int32Array;
  private readonly answers: Float64Array;
  private steps = 0;

  constructor(
    private readonly rules: PairRules,
    nodeCount: number,
  ) {
    this.answers = new Float64Array(Math.min(tableSizeFor(16 * nodeCount), LARGEST_CACHE));
    this.keys = new Int32Array(2 * this.answers.length).fill(-1);
  }

  *solve(left: Edge, right: Edge): Work<number> {
    const { rules } = this;
    const stack: Frame[] = [];
    let pair: [Edge, Edge] = [left, right];
    for (;;) {
      if (++this.steps % STEPS_BETWEEN_PAUSES === 0) yield STEPS_BETWEEN_PAUSES;
      let answer = rules.settle(pair[0], pair[1]) ?? this.recall(pair[0], pair[1]);
      if (answer === undefined) {
        const { level, low, high } = rules.split(pair[0], pair[1]);
        stack.push({ pair, level, high, lowAnswer: undefined });
        pair = low;
        continue;
      }
      let frame = stack.at(-1);
      for (; frame?.lowAnswer !== undefined; frame = stack.at(-1)) {
        answer = rules.combine(frame.level, frame.lowAnswer, answer);
        this.remember(frame.pair[0], frame.pair[1], answer);
        stack.pop();
      }
      if (!frame) return answer;
      frame.lowAnswer = answer;
      pair = frame.high;
    }
  }

  private recall(left: Edge, right: Edge): number | undefined {
    const slot = hashPair(left, right) & (this.answers.length - 1);
    return this.keys[2 * slot] === left && this.keys[2 * slot + 1] === right ? this.answers[slot] : undefined;
  }

  private remember(left: Edge, right: Edge, answer: number): void {
    const slot = hashPair(left, right) & (this.answers.length - 1);
    this.keys[2 * slot] = left;
    this.keys[2 * slot + 1] = right;
    this.answers[slot] = answer;
  }
}
