import type { Circuit } from "./circuit.js";

/** What a walk knows of each node when it chooses where to go next. */
interface Outlook {
  /** How many variables the node depends on. */
  size: Float64Array;
  /** How many of those have no place in the order yet. */
  fresh: Float64Array;
  /** The mean, over its variables, of the share that reaches them when the top is divided evenly among inputs. */
  influence: Float64Array;
}

/** Ranks the inputs of a gate. The lowest is walked first. */
export type Strategy = (outlook: Outlook, node: number) => number;

const TIE_BREAK = 1e-9;

/** No one order suits every tree. The first is usually good, and the others rescue trees on which it is not. */
export const STRATEGIES: readonly Strategy[] = [
  ({ fresh }, node) => fresh[node],
  ({ fresh, size, influence }, node) => fresh[node] / size[node] - TIE_BREAK * influence[node],
  ({ fresh, size }, node) => fresh[node] / size[node] - TIE_BREAK * size[node],
];

/** Keeping the outlook exact can cost variables × inputs. Past this, sizes are estimated once and left alone. */
const MOST_UPKEEP = 3e7;

/** The variables in the order that a depth-first walk meets them. This keeps those of one gate close together. */
export function orderVariables(circuit: Circuit, strategy: Strategy): number[] {
  const { variableCount, gates } = circuit;
  if (gates.length === 1) return Array.from({ length: variableCount }, (_, variable) => variable);
  const inputCount = gates.reduce((sum, gate) => sum + gate.inputs.length, 0);
  const ancestors = variableCount * inputCount <= MOST_UPKEEP ? ancestorsOfVariables(circuit) : undefined;
  const outlook = ancestors ? exactOutlook(circuit, ancestors) : roughOutlook(circuit);
  const byRank = (a: number, b: number) => strategy(outlook, a) - strategy(outlook, b);

  const order: number[] = [];
  const isMet = new Uint8Array(variableCount + gates.length);
  /** For each gate on the path, the inputs still to walk, the next one last. */
  const path = [{ inputs: [isMet.length - 1], isOrdered: true, rankedAt: 0 }];
  for (let step = path.at(-1); step; step = path.at(-1)) {
    if (!step.isOrdered && step.rankedAt < order.length) {
      step.inputs.sort((a, b) => byRank(b, a));
      step.rankedAt = ancestors ? order.length : Infinity;
    }
    const node = step.inputs.pop();
    if (node === undefined) path.pop();
    else if (!isMet[node]) {
      isMet[node] = 1;
      if (node < variableCount) {
        order.push(node);
        for (const ancestor of ancestors?.[node] ?? []) outlook.fresh[ancestor]--;
      } else if (outlook.fresh[node] > 0) {
        const { kind, inputs } = gates[node - variableCount];
        const isOrdered = kind === "consecutive" || kind === "window";
        path.push({ inputs: inputs.map((input) => input >> 1).reverse(), isOrdered, rankedAt: -1 });
      }
    }
  }
  return order;
}

/** For each variable, itself and the gates that depend on it. */
function ancestorsOfVariables({ variableCount, gates }: Circuit): number[][] {
  const parents = Array.from({ length: variableCount + gates.length }, (): number[] => []);
  gates.forEach(({ inputs }, index) => {
    for (const input of inputs) parents[input >> 1].push(variableCount + index);
  });
  const lastFoundFor = new Int32Array(parents.length).fill(-1);
  return Array.from({ length: variableCount }, (_, variable) => {
    const found = [variable];
    for (let i = 0; i < found.length; i++) {
      for (const parent of parents[found[i]]) {
        if (lastFoundFor[parent] !== variable) found.push(parent);
        lastFoundFor[parent] = variable;
      }
    }
    return found;
  });
}

function exactOutlook({ variableCount, gates }: Circuit, ancestors: readonly number[][]): Outlook {
  const share = new Float64Array(variableCount + gates.length).fill(1, -1);
  for (let index = gates.length - 1; index >= 0; index--) {
    const { inputs } = gates[index];
    for (const input of inputs) share[input >> 1] += share[variableCount + index] / inputs.length;
  }
  const [size, shares] = [new Float64Array(share.length), new Float64Array(share.length)];
  ancestors.forEach((nodes, variable) => {
    for (const node of nodes) {
      size[node]++;
      shares[node] += share[variable];
    }
  });
  return { size, fresh: size.slice(), influence: shares.map((sum, node) => sum / size[node]) };
}

/** Counts a variable once for each path to it. */
function roughOutlook({ variableCount, gates }: Circuit): Outlook {
  const size = new Float64Array(variableCount + gates.length).fill(1, 0, variableCount);
  gates.forEach(({ inputs }, index) => {
    const paths = inputs.reduce((sum, input) => sum + size[input >> 1], 0);
    size[variableCount + index] = Math.min(paths, variableCount);
  });
  return { size, fresh: size, influence: new Float64Array(size.length) };
}
