import { LimitError } from "../../core/errors.js";
import { translate } from "../circuit/circuit.js";
import type { Module } from "../circuit/modules.js";
import { orderVariables, STRATEGIES, type Strategy } from "../circuit/order.js";
import type { Work } from "../work.js";
import { Algebra } from "./algebra.js";
import { type Diagram, extractDiagram, FALSE, TRUE } from "./diagram.js";
import { buildGate } from "./gates.js";

/** Steps that the first order has to itself. Most trees need no more. */
const HEAD_START = 600_000;
/** How many steps the order that has built most gates takes for each step of another. */
const LEADER_SHARE = 5;
/** Stops the rare build that goes on and on without making nodes. */
const MAX_STEPS = 200_000_000;

/**
 * The decision diagram of a module. Its size can differ a thousandfold between variable orders, and nothing cheap
 * foretells which is best. So on a hard module several orders race, and the one in front gets most of the time.
 */
export function* buildDiagram(module: Module): Work<Diagram> {
  const strategies = module.gates.length === 1 ? STRATEGIES.slice(0, 1) : STRATEGIES;
  const attempts = strategies.map((strategy) => new Attempt(module, strategy));
  for (let attempt = attempts[0]; ; attempt = nextToRun(attempts)) {
    const pause = attempt.work.next();
    if (pause.done) return pause.value;
    attempt.steps += pause.value;
    if (attempt.steps > MAX_STEPS) throw new LimitError(`the decision diagram needs more than ${MAX_STEPS} steps`);
    yield pause.value;
  }
}

function nextToRun(attempts: readonly Attempt[]): Attempt {
  if (attempts[0].steps < HEAD_START) return attempts[0];
  const leader = attempts.reduce((best, attempt) => (attempt.gatesBuilt > best.gatesBuilt ? attempt : best));
  return attempts.find((attempt) => LEADER_SHARE * attempt.steps < leader.steps) ?? leader;
}

/** The building of a diagram in one variable order. */
class Attempt {
  readonly work: Work<Diagram>;
  steps = 0;
  gatesBuilt = 0;

  constructor(module: Module, strategy: Strategy) {
    this.work = this.build(module, strategy);
  }

  private *build(module: Module, strategy: Strategy): Work<Diagram> {
    const { variableCount, gates, parts } = module;
    const order = orderVariables(module, strategy);
    const algebra = new Algebra(variableCount);
    const edges = new Int32Array(variableCount + gates.length);
    for (const [level, variable] of order.entries()) edges[variable] = algebra.branch(level, FALSE, TRUE);
    for (const gate of gates) {
      const inputs = gate.inputs.map((input) => translate(edges, input));
      edges[variableCount + this.gatesBuilt] = yield* buildGate(algebra, gate, inputs);
      this.gatesBuilt++;
    }
    yield algebra.steps;
    const partsByLevel = Int32Array.from(order, (variable) => parts[variable]);
    return extractDiagram(algebra.nodes, edges[edges.length - 1], partsByLevel);
  }
}
