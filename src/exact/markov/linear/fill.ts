import type { Effort } from "../effort.js";
import { type Network, restrictedTo } from "../network.js";
import { dissect, type Graph, graphOf } from "./dissection.js";

/** Bounds the memory of an elimination, at 20 bytes an entry. */
const MOST_ENTRIES = 4e7;

/** What eliminating a network's states will take, known before any arithmetic is done. */
export interface Plan {
  /** The states in their order of elimination. The other fields number them by it. */
  readonly order: Int32Array;
  readonly network: Network;
  readonly graph: Graph;
  /** How many later states each state is joined to when its turn comes. */
  readonly widths: Int32Array;
  readonly steps: number;
}

/** Undefined when elimination would take too much work or memory. */
export async function planElimination(original: Network, effort: Effort): Promise<Plan | undefined> {
  const order = await dissect(graphOf(original), effort.left, effort);
  if (!order) return undefined;
  const network = restrictedTo(original, order);
  const graph = graphOf(network);
  const fill = new Fill(graph);
  const widths = new Int32Array(network.size);
  let steps = 0;
  let entries = 0;
  for (let state = 0; state < network.size; state++) {
    const earlier = fill.earlierNeighbours(state);
    for (let i = 0; i < earlier.length; i++) steps += 3 * widths[earlier[i]]++ + 10;
    entries += earlier.length;
    if (steps > effort.left || entries > MOST_ENTRIES) return undefined;
    await effort.spend(5 * earlier.length + 50);
  }
  return { order, network, graph, widths, steps };
}

/** Finds, from the elimination tree, which states become joined as the states before them are eliminated. */
export class Fill {
  private readonly parent: Int32Array;
  private readonly metBy: Int32Array;
  private readonly found: Int32Array;

  constructor(private readonly graph: Graph) {
    const size = graph.start.length - 1;
    this.parent = new Int32Array(size).fill(-1);
    this.metBy = new Int32Array(size).fill(-1);
    this.found = new Int32Array(size);
  }

  /** Each comes after all that feed it. Ask for every state in turn; the list is valid until the next call. */
  earlierNeighbours(state: number): Int32Array {
    const { parent, metBy, found } = this;
    const { start, neighbour } = this.graph;
    let top = found.length;
    metBy[state] = state;
    for (let edge = start[state]; edge < start[state + 1]; edge++) {
      let length = 0;
      for (let node = neighbour[edge]; node < state && metBy[node] !== state; node = parent[node]) {
        if (parent[node] < 0) parent[node] = state;
        metBy[node] = state;
        found[length++] = node;
      }
      while (length > 0) found[--top] = found[--length];
    }
    return found.subarray(top);
  }
}
