import type { Chances } from "../chances.js";
import type { Work } from "../work.js";
import { cofactor, type Diagram, type Edge, edgeChances, TRUE } from "./diagram.js";
import { PairWalk } from "./pair-walk.js";

/** A difference below this share of its terms has lost too many digits, and is found by recursion instead. */
const LEAST_SAFE_DIFFERENCE = 1e-4;

/** The chance that a random walk down from the root takes each edge. */
function reachChances({ root, level, low, high, parts }: Diagram, { down, up }: Chances): Float64Array {
  const reach = new Float64Array(2 * level.length);
  reach[root] = 1;
  for (let edge = reach.length - 1; edge > TRUE; edge--) {
    const part = parts[level[edge >> 1]];
    reach[low[edge >> 1] ^ (edge & 1)] += reach[edge] * up[part];
    reach[high[edge >> 1] ^ (edge & 1)] += reach[edge] * down[part];
  }
  return reach;
}

/**
 * For each level, the chance that the function follows its variable, less the chance that it goes against it: the
 * derivative of its probability. With `eitherWay` the two are added, which is the chance that the variable matters.
 */
export function* slopes(diagram: Diagram, chances: Chances, eitherWay: boolean): Work<Float64Array> {
  const { level, low, high, parts } = diagram;
  const chance = edgeChances(diagram, chances);
  const reach = reachChances(diagram, chances);
  const settle = (left: Edge, right: Edge): number | undefined => {
    if (left === right) return 0;
    if (eitherWay) return left <= TRUE ? chance[right ^ left] : right <= TRUE ? chance[left ^ right] : undefined;
    const flip = chance[left] + chance[right] > 1 ? 1 : 0;
    const [gain, loss] = flip ? [chance[right ^ 1], chance[left ^ 1]] : [chance[left], chance[right]];
    const isSafe = Math.abs(gain - loss) >= LEAST_SAFE_DIFFERENCE * gain || (left <= TRUE && right <= TRUE);
    return isSafe ? gain - loss : undefined;
  };
  const walk = new PairWalk(
    {
      settle,
      split(left, right) {
        const first = Math.min(level[left >> 1], level[right >> 1]);
        return {
          level: first,
          low: [cofactor(diagram, "low", left, first), cofactor(diagram, "low", right, first)],
          high: [cofactor(diagram, "high", left, first), cofactor(diagram, "high", right, first)],
        };
      },
      combine: (at, ifUp, ifDown) => chances.up[parts[at]] * ifUp + chances.down[parts[at]] * ifDown,
    },
    level.length,
  );

  const result = new Float64Array(parts.length);
  for (let node = 1; node < level.length; node++) {
    const weight = reach[2 * node] + (eitherWay ? 1 : -1) * reach[2 * node + 1];
    if (weight !== 0) result[level[node]] += weight * (yield* walk.solve(high[node], low[node]));
  }
  yield level.length;
  return result;
}

/**
 * For each level, the mean of a payoff given that its variable is true, and given that it is false. The payoff is
 * `ifTrue` or `ifFalse`, as the function is. Only sums are used, so a mean of 0 comes out as exactly 0.
 */
export function conditionalMeans(
  diagram: Diagram,
  chances: Chances,
  ifTrue: number,
  ifFalse: number,
): { givenDown: Float64Array; givenUp: Float64Array } {
  const { root, level, low, high, parts } = diagram;
  const chance = edgeChances(diagram, chances);
  const reach = reachChances(diagram, chances);
  const mean = (edge: Edge) => chance[edge] * ifTrue + chance[edge ^ 1] * ifFalse;
  const [givenDown, givenUp] = [new Float64Array(parts.length), new Float64Array(parts.length)];
  // Paths that pass a level by count on both of its sides.
  const bypass = new RangeSums(parts.length);
  bypass.add(0, level[root >> 1], mean(root));
  for (let edge = TRUE + 1; edge < reach.length; edge++) {
    if (reach[edge] === 0) continue;
    const node = edge >> 1;
    const at = level[node];
    const ifDown = reach[edge] * mean(high[node] ^ (edge & 1));
    const ifUp = reach[edge] * mean(low[node] ^ (edge & 1));
    givenDown[at] += ifDown;
    givenUp[at] += ifUp;
    bypass.add(at + 1, level[high[node] >> 1], chances.down[parts[at]] * ifDown);
    bypass.add(at + 1, level[low[node] >> 1], chances.up[parts[at]] * ifUp);
  }
  const withBypass = (sum: number, at: number) => sum + bypass.at(at);
  return { givenDown: givenDown.map(withBypass), givenUp: givenUp.map(withBypass) };
}

/** A segment tree. Running sums would be simpler, but they subtract. */
class RangeSums {
  private readonly sums: Float64Array;

  constructor(private readonly length: number) {
    this.sums = new Float64Array(2 * length);
  }

  /** Adds to the places from `start` to just before `end`. */
  add(start: number, end: number, amount: number): void {
    const { length, sums } = this;
    for (let from = start + length, to = Math.min(end, length) + length; from < to; from >>= 1, to >>= 1) {
      if (from % 2 === 1) sums[from++] += amount;
      if (to % 2 === 1) sums[--to] += amount;
    }
  }

  at(place: number): number {
    let sum = 0;
    for (let index = place + this.length; index > 0; index >>= 1) sum += this.sums[index];
    return sum;
  }
}
