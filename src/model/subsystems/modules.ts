import type { Structure } from "../structure.js";

/** Sets of nodes that can be joined. Each set is named by one of its members. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, node) => node);
  }

  find(node: number): number {
    const { parent } = this;
    let root = node;
    while (parent[root] !== root) root = parent[root] = parent[parent[root]];
    return root;
  }

  join(one: number, other: number): void {
    this.parent[this.find(other)] = this.find(one);
  }
}

/**
 * By node: 1 for a gate under the top that shares nothing with the rest of the tree. This is the test of Dutuit and
 * Rauzy, with the units of each of the `classes` taken as one.
 */
export function findModules({ unitCount, gates }: Structure, classes: DisjointSets): Uint8Array {
  const size = unitCount + gates.length;
  const standIn = (node: number) => (node < unitCount ? size + classes.find(node) : node);
  const [firstMet, lastMet, left] = [new Int32Array(2 * size), new Int32Array(2 * size), new Int32Array(size)];
  const nextInput = new Int32Array(gates.length);
  const path = [size - 1];
  for (let clock = 1; path.length > 0; clock++) {
    const gate = path[path.length - 1] - unitCount;
    if (nextInput[gate] === gates[gate].inputs.length) {
      left[path.pop() as number] = clock;
      continue;
    }
    const node = standIn(gates[gate].inputs[nextInput[gate]++]);
    lastMet[node] = clock;
    if (firstMet[node] > 0) continue;
    firstMet[node] = clock;
    if (node < size) path.push(node);
  }

  const isModule = new Uint8Array(size);
  gates.forEach(({ inputs }, index) => {
    const node = unitCount + index;
    if (left[node] === 0) return;
    let [earliest, latest] = [Infinity, 0];
    for (const input of inputs) {
      earliest = Math.min(earliest, firstMet[standIn(input)]);
      latest = Math.max(latest, lastMet[standIn(input)]);
    }
    isModule[node] = Number(earliest > firstMet[node] && latest < left[node]);
    firstMet[node] = Math.min(firstMet[node], earliest);
    lastMet[node] = Math.max(lastMet[node], latest);
  });
  return isModule;
}
