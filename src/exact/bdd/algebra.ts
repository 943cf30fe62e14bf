import { STEPS_BETWEEN_PAUSES, type Work } from "../work.js";
import { type Edge, FALSE, TRUE } from "./diagram.js";
import { hashPair, NodeTable, tableSizeFor } from "./node-table.js";

const UNKNOWN = -1;
const FRAME = 6;
const [LEFT, RIGHT, LEVEL, LEFT_HIGH, RIGHT_HIGH, LOW_RESULT] = [0, 1, 2, 3, 4, 5];
const CACHE_FIELDS = 3;
const LARGEST_FIRST_CACHE = 2 ** 14;
const LARGEST_CACHE = 2 ** 23;

/**
 * Boolean functions as reduced, ordered decision diagrams with complement edges, so that negation is `edge ^ 1` and
 * `and` is the only operation needed. It keeps its own stack, which can be of any depth and can wait during a pause.
 */
export class Algebra {
  readonly nodes = new NodeTable();
  private cache: Int32Array;
  private cacheMask: number;
  private readonly stack: Int32Array;
  private depth = 0;
  private pausedLeft = FALSE;
  private pausedRight = FALSE;
  /** Steps since the last pause. */
  steps = 0;
  private earlierSteps = 0;

  constructor(levelCount: number) {
    this.stack = new Int32Array(FRAME * levelCount);
    this.cacheMask = Math.min(tableSizeFor(4 * levelCount ** 2), LARGEST_FIRST_CACHE) - 1;
    this.cache = new Int32Array(CACHE_FIELDS * (this.cacheMask + 1));
  }

  /** The function that is `high` where the variable of this level is true, and otherwise `low`. */
  branch(level: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    const flip = low & 1;
    return 2 * this.nodes.intern(level, low ^ flip, high ^ flip) + flip;
  }

  levelOf(edge: Edge): number {
    return this.nodes.level(edge >> 1);
  }

  *and(left: Edge, right: Edge): Work<Edge> {
    this.fitCache();
    this.steps++;
    let result = this.conjoin(left, right);
    while (result === UNKNOWN) {
      yield this.steps;
      this.earlierSteps += this.steps;
      this.steps = 0;
      this.fitCache();
      result = this.conjoin(this.pausedLeft, this.pausedRight);
    }
    return result;
  }

  *or(left: Edge, right: Edge): Work<Edge> {
    return (yield* this.and(left ^ 1, right ^ 1)) ^ 1;
  }

  /** Shannon expansion, low branch first, until the stack is empty or it is time to pause. */
  private conjoin(first: Edge, second: Edge): Edge {
    const { nodes, stack, cache, cacheMask } = this;
    let { depth, steps } = this;
    for (;;) {
      const left = first < second ? first : second;
      const right = first < second ? second : first;
      if (steps >= STEPS_BETWEEN_PAUSES) return this.pause(left, right, depth, steps);

      let result = UNKNOWN;
      if (left === FALSE || (left ^ right) === 1) result = FALSE;
      else if (left === TRUE || left === right) result = right;
      else {
        const slot = CACHE_FIELDS * (hashPair(left, right) & cacheMask);
        if (cache[slot] === left && cache[slot + 1] === right) result = cache[slot + 2];
      }

      if (result === UNKNOWN) {
        const leftLevel = nodes.level(left >> 1);
        const rightLevel = nodes.level(right >> 1);
        const splitsLeft = leftLevel <= rightLevel;
        const splitsRight = rightLevel <= leftLevel;
        stack[depth + LEFT] = left;
        stack[depth + RIGHT] = right;
        stack[depth + LEVEL] = splitsLeft ? leftLevel : rightLevel;
        stack[depth + LEFT_HIGH] = splitsLeft ? nodes.high(left >> 1) ^ (left & 1) : left;
        stack[depth + RIGHT_HIGH] = splitsRight ? nodes.high(right >> 1) ^ (right & 1) : right;
        stack[depth + LOW_RESULT] = UNKNOWN;
        first = splitsLeft ? nodes.low(left >> 1) ^ (left & 1) : left;
        second = splitsRight ? nodes.low(right >> 1) ^ (right & 1) : right;
        depth += FRAME;
        steps++;
        continue;
      }

      while (depth > 0 && stack[depth - FRAME + LOW_RESULT] !== UNKNOWN) {
        depth -= FRAME;
        result = this.branch(stack[depth + LEVEL], stack[depth + LOW_RESULT], result);
        const slot = CACHE_FIELDS * (hashPair(stack[depth + LEFT], stack[depth + RIGHT]) & cacheMask);
        cache[slot] = stack[depth + LEFT];
        cache[slot + 1] = stack[depth + RIGHT];
        cache[slot + 2] = result;
      }
      if (depth === 0) {
        this.depth = 0;
        this.steps = steps;
        return result;
      }
      stack[depth - FRAME + LOW_RESULT] = result;
      first = stack[depth - FRAME + LEFT_HIGH];
      second = stack[depth - FRAME + RIGHT_HIGH];
    }
  }

  private pause(left: Edge, right: Edge, depth: number, steps: number): Edge {
    this.pausedLeft = left;
    this.pausedRight = right;
    this.depth = depth;
    this.steps = steps;
    return UNKNOWN;
  }

  /** The cache of results forgets whatever collides, so it grows with the work, lest that be done over and over. */
  private fitCache(): void {
    const wanted = Math.min((this.earlierSteps + this.steps) / 2, LARGEST_CACHE);
    if (wanted <= this.cacheMask + 1) return;
    const slots = Math.min(tableSizeFor(2 * wanted), LARGEST_CACHE);
    const old = this.cache;
    this.cache = new Int32Array(CACHE_FIELDS * slots);
    this.cacheMask = slots - 1;
    for (let from = 0; from < old.length; from += CACHE_FIELDS) {
      if (old[from] === FALSE) continue;
      const to = CACHE_FIELDS * (hashPair(old[from], old[from + 1]) & this.cacheMask);
      for (let field = 0; field < CACHE_FIELDS; field++) this.cache[to + field] = old[from + field];
    }
  }
}
