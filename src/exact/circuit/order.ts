import type { Circuit } from "./circuit.js";

/** The variables in the order that a depth-first walk meets them, lighter inputs first. */
export function orderVariables({ variableCount, gates }: Circuit): number[] {
  const weight = new Float64Array(variableCount + gates.length).fill(1, 0, variableCount);
  gates.forEach(({ inputs }, index) => {
    for (const input of inputs) weight[variableCount + index] += weight[input >> 1];
  });
  const isMet = new Uint8Array(weight.length);
  const order: number[] = [];
  const pending = [weight.length - 1];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (isMet[node]) continue;
    isMet[node] = 1;
    if (node < variableCount) order.push(node);
    else {
      const inputs = gates[node - variableCount].inputs.map((input) => input >> 1);
      for (const input of inputs.sort((a, b) => weight[a] - weight[b]).reverse()) pending.push(input);
    }
  }
  return order;
}
