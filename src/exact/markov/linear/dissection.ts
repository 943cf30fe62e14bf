import type { Effort } from "../effort.js";
import { allStates, type Network } from "../network.js";

/** A network's transitions without their directions or rates. A neighbour may be listed twice. */
export interface Graph {
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
}

const SMALLEST_WORTH_CUTTING = 9;

export function graphOf({ size, start: from, target }: Network): Graph {
  const start = new Int32Array(size + 1);
  for (let edge = 0; edge < target.length; edge++) start[target[edge] + 1]++;
  for (let state = 0; state < size; state++) start[state + 1] += start[state] + from[state + 1] - from[state];
  const neighbour = new Int32Array(start[size]);
  const next = start.slice();
  for (let state = 0; state < size; state++) {
    for (let edge = from[state]; edge < from[state + 1]; edge++) {
      neighbour[next[state]++] = target[edge];
      neighbour[next[target[edge]]++] = state;
    }
  }
  return { start, neighbour };
}

/**
 * An order of elimination that makes few new transitions, by nested dissection: a level of a breadth-first search cuts
 * the graph in two, and goes last. Undefined as soon as one cut alone would take more than `mostSteps` to eliminate.
 */
export async function dissect(graph: Graph, mostSteps: number, effort: Effort): Promise<Int32Array | undefined> {
  const size = graph.start.length - 1;
  const dissection = new Dissection(graph);
  // A state that is next to very many others would put them all in one level.
  const crowded = 10 * Math.max(Math.sqrt(size), graph.neighbour.length / size);
  dissection.place(allStates(size).filter((state) => graph.start[state + 1] - graph.start[state] > crowded));
  for (let state = 0; state < size; state++) {
    while (!dissection.isPlaced(state)) {
      const { cut, searched } = dissection.findCut(state);
      if (cut.length ** 3 / 3 > mostSteps) return undefined;
      dissection.place(cut);
      await effort.spend(searched * (20 + (6 * graph.neighbour.length) / size));
    }
  }
  return dissection.order;
}

const PLACED = 0x7fffffff;

class Dissection {
  readonly order: Int32Array;
  private unplaced: number;
  private readonly queue: Int32Array;
  /** The number of the last search that met each state. */
  private readonly metBy: Int32Array;
  private searches = 0;

  constructor(private readonly graph: Graph) {
    this.unplaced = graph.start.length - 1;
    this.order = new Int32Array(this.unplaced);
    this.queue = new Int32Array(this.unplaced);
    this.metBy = new Int32Array(this.unplaced);
  }

  isPlaced(state: number): boolean {
    return this.metBy[state] === PLACED;
  }

  /** Puts states before all those placed so far. */
  place(states: Int32Array): void {
    for (const state of states) {
      this.order[--this.unplaced] = state;
      this.metBy[state] = PLACED;
    }
  }

  /** The level that is smallest beside the smaller of the two parts that it leaves, in the piece that holds a state. */
  findCut(state: number): { cut: Int32Array; searched: number } {
    const searched = this.search(state).at(-1) as number;
    let cut = this.queue.subarray(0, searched);
    if (searched < SMALLEST_WORTH_CUTTING) return { cut, searched };
    const levels = this.search(this.queue[searched - 1]);
    let best = Infinity;
    for (let level = 1; level + 2 < levels.length; level++) {
      const [from, to] = [levels[level], levels[level + 1]];
      const score = (to - from) / Math.min(from, searched - to);
      if (score >= best) continue;
      best = score;
      cut = this.queue.subarray(from, to);
    }
    return { cut, searched };
  }

  /** Fills the queue breadth first, and returns where each level begins and the last ends. */
  private search(root: number): number[] {
    const { queue, metBy } = this;
    const { start, neighbour } = this.graph;
    const search = ++this.searches;
    const levels = [0];
    let length = 1;
    queue[0] = root;
    metBy[root] = search;
    for (let head = 0; head < length; head++) {
      if (head === levels[levels.length - 1]) levels.push(length);
      for (let edge = start[queue[head]], end = start[queue[head] + 1]; edge < end; edge++) {
        const next = neighbour[edge];
        if (metBy[next] >= search) continue;
        metBy[next] = search;
        queue[length++] = next;
      }
    }
    return levels;
  }
}
