import { evaluateStructure } from "../../../model/evaluate.js";
import type { CompiledGate, Structure } from "../../../model/structure.js";
import { allStates } from "../network.js";
import { heedsOrder, type Lumping } from "./kinds.js";

type GateRule = (nodes: Int32Array) => boolean;

/** The fault tree over kinds: its work does not grow with the number of like units. */
export class LumpedTree {
  /** The steps of one evaluation. */
  readonly cost: number;
  /** How many units of each kind are down, to be set before asking; the gates' values follow them. */
  readonly down: Int32Array;
  private readonly rules: GateRule[];

  constructor({ unitCount, gates }: Structure, { kinds, kindOf }: Lumping) {
    const renumber = (node: number) => (node < unitCount ? kindOf[node] : node - unitCount + kinds.length);
    // All units of a kind feed a gate equally often, so the first can stand for them all.
    const standsForOthers = (node: number) => node >= unitCount || kinds[kindOf[node]].firstUnit === node;
    const lumped = gates.map((gate) => gate.inputs.filter(standsForOthers).map(renumber));
    this.rules = gates.map((gate, i) => (heedsOrder(gate) ? orderedRule : countingRule)(gate, lumped[i]));
    this.cost = gates.reduce((sum, gate, i) => sum + 20 + lumped[i].length * 3 + (heedsOrder(gate) ? 300 : 0), 0);
    this.down = new Int32Array(kinds.length + gates.length);
  }

  isTrue(): boolean {
    const { down, rules } = this;
    const firstGate = down.length - rules.length;
    for (let gate = 0; gate < rules.length; gate++) down[firstGate + gate] = rules[gate](down) ? 1 : 0;
    return down[down.length - 1] === 1;
  }
}

function countingRule({ kind, k }: CompiledGate, inputs: Int32Array): GateRule {
  return (nodes) => {
    let down = 0;
    for (let i = 0; i < inputs.length; i++) down += nodes[inputs[i]];
    return kind === "not" ? down === 0 : kind === "xor" ? down % 2 === 1 : down >= k;
  };
}

function orderedRule(gate: CompiledGate, inputs: Int32Array): GateRule {
  const alone = { unitCount: inputs.length, gates: [{ ...gate, inputs: allStates(inputs.length) }], isCoherent: false };
  const values = new Uint8Array(inputs.length);
  return (nodes) => {
    for (let i = 0; i < inputs.length; i++) values[i] = nodes[inputs[i]];
    return evaluateStructure(alone, values);
  };
}
