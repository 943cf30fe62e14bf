import type { Chances } from "../chances.js";
import { BOTTOM, type NodeTable } from "./node-table.js";

/** Twice a node's number, plus 1 for its complement. */
export type Edge = number;

export const FALSE: Edge = 0;
export const TRUE: Edge = 1;

/** A finished decision diagram. Node 0 is the terminal, and a node comes after those it points to. */
export interface Diagram {
  readonly root: Edge;
  readonly level: Int32Array;
  /** Where to go if the node's part is up. */
  readonly low: Int32Array;
  /** Where to go if it is down. */
  readonly high: Int32Array;
  /** The unit or module that each level asks about. */
  readonly parts: Int32Array;
}

/** Copies out the nodes that can be reached from the root. */
export function extractDiagram(table: NodeTable, root: Edge, parts: Int32Array): Diagram {
  const last = root >> 1;
  const numberOf = new Int32Array(last + 1);
  let size = 1;
  numberOf[last] = 1;
  for (let node = last; node > 0; node--) {
    if (numberOf[node] === 0) continue;
    numberOf[table.low(node) >> 1] = numberOf[table.high(node) >> 1] = 1;
    size++;
  }

  const [level, low, high] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  const renumber = (edge: Edge) => 2 * numberOf[edge >> 1] + (edge & 1);
  numberOf[0] = 0;
  level[0] = BOTTOM;
  for (let node = 1, next = 1; node <= last; node++) {
    if (numberOf[node] === 0) continue;
    level[next] = table.level(node);
    low[next] = renumber(table.low(node));
    high[next] = renumber(table.high(node));
    numberOf[node] = next++;
  }
  return { root: renumber(root), level, low, high, parts };
}

/** The chance that each edge's function is true. Complements are summed too, so nothing is ever subtracted. */
export function edgeChances(
  { level, low, high, parts }: Diagram,
  { down, up }: Chances,
  chance = new Float64Array(2 * level.length),
): Float64Array {
  chance[TRUE] = 1;
  for (let node = 1; node < level.length; node++) {
    const part = parts[level[node]];
    chance[2 * node] = down[part] * chance[high[node]] + up[part] * chance[low[node]];
    chance[2 * node + 1] = down[part] * chance[high[node] ^ 1] + up[part] * chance[low[node] ^ 1];
  }
  return chance;
}

/** What an edge leads to once the variable of a level, at or above its own, is fixed. */
export function cofactor(diagram: Diagram, branch: "low" | "high", edge: Edge, level: number): Edge {
  return diagram.level[edge >> 1] === level ? diagram[branch][edge >> 1] ^ (edge & 1) : edge;
}
