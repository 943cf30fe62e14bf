import { type Network, placesOf, subnetwork } from "./network.js";

/** A network cut into its communicating classes. Transitions leave a block only for earlier blocks. */
export interface Blocks {
  /** All states, block after block, and ascending within each. */
  readonly order: Int32Array;
  /** Block `b` is `order[bounds[b]]` … `order[bounds[b + 1] − 1]`. */
  readonly bounds: readonly number[];
}

const UNSEEN = 0;
const PLACED = 0x7fffffff;

/** Tarjan's algorithm, with its own stack because chains can be very deep. */
export function findBlocks({ size, start, target }: Network): Blocks {
  const order = new Int32Array(size);
  const bounds = [0];
  const seenAt = new Int32Array(size);
  const lowest = new Int32Array(size);
  const nextEdge = start.slice(0, size);
  const unplaced: number[] = [];
  let seen = 0;
  let placed = 0;
  for (let root = 0; root < size; root++) {
    const path = seenAt[root] === UNSEEN ? [root] : [];
    while (path.length > 0) {
      const state = path[path.length - 1];
      if (seenAt[state] === UNSEEN) {
        seenAt[state] = lowest[state] = ++seen;
        unplaced.push(state);
      }
      const end = start[state + 1];
      let edge = nextEdge[state];
      let low = lowest[state];
      for (; edge < end && seenAt[target[edge]] !== UNSEEN; edge++) low = Math.min(low, lowest[target[edge]]);
      lowest[state] = low;
      nextEdge[state] = edge;
      if (edge < end) {
        path.push(target[edge]);
        continue;
      }
      path.pop();
      if (lowest[state] < seenAt[state]) continue;
      const first = placed;
      for (const member of unplaced.splice(unplaced.lastIndexOf(state))) {
        lowest[member] = PLACED;
        order[placed++] = member;
      }
      if (placed - first > 1) order.subarray(first, placed).sort();
      bounds.push(placed);
    }
  }
  return { order, bounds };
}

/** A block on its own: what leaves it is a leak. */
export interface Block {
  readonly states: Int32Array;
  readonly network: Network;
}

/** The blocks that `wanted` picks, in order. */
export function* blocksOf(
  network: Network,
  { order, bounds }: Blocks,
  wanted: (states: Int32Array, isClosed: () => boolean) => boolean,
): Generator<Block> {
  const places = placesOf(order, network.size);
  for (let block = 0; block + 1 < bounds.length; block++) {
    const first = bounds[block];
    const states = order.subarray(first, bounds[block + 1]);
    if (!wanted(states, () => isClosed(network, states, places, first))) continue;
    const isAll = states.length === network.size;
    yield { states, network: isAll ? network : subnetwork(network, states, (state) => places[state] - first) };
  }
}

function isClosed({ start, target, leak }: Network, states: Int32Array, places: Int32Array, first: number): boolean {
  for (let i = 0; i < states.length; i++) {
    const state = states[i];
    if (leak[state] !== 0) return false;
    for (let edge = start[state]; edge < start[state + 1]; edge++) if (places[target[edge]] < first) return false;
  }
  return true;
}

/** The blocks that are never left. */
export function closedBlocks(network: Network): Generator<Block> {
  return blocksOf(network, findBlocks(network), (_, isClosed) => isClosed());
}
