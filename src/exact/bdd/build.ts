import { translate } from "../circuit/circuit.js";
import type { Module } from "../circuit/modules.js";
import { orderVariables } from "../circuit/order.js";
import type { Work } from "../work.js";
import { Algebra } from "./algebra.js";
import { type Diagram, extractDiagram, FALSE, TRUE } from "./diagram.js";
import { buildGate } from "./gates.js";

export function* buildDiagram(module: Module): Work<Diagram> {
  const { variableCount, gates, parts } = module;
  const order = orderVariables(module);
  const algebra = new Algebra(variableCount);
  const edges = new Int32Array(variableCount + gates.length);
  for (const [level, variable] of order.entries()) edges[variable] = algebra.branch(level, FALSE, TRUE);
  for (const [index, gate] of gates.entries()) {
    const inputs = gate.inputs.map((input) => translate(edges, input));
    edges[variableCount + index] = yield* buildGate(algebra, gate, inputs);
  }
  yield algebra.steps;
  const partsByLevel = Int32Array.from(order, (variable) => parts[variable]);
  return extractDiagram(algebra.nodes, edges[edges.length - 1], partsByLevel);
}
