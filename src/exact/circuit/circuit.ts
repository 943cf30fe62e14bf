import { MethodError } from "../../core/errors.js";
import { ruleOf } from "../../model/gate-rules.js";
import type { CompiledGate, Structure } from "../../model/structure.js";

/** Twice a node's number, plus 1 if it is negated. */
export type Literal = number;

export interface LogicGate extends Pick<CompiledGate, "k" | "width" | "circular" | "strict"> {
  readonly kind: Exclude<CompiledGate["kind"], "not">;
  readonly inputs: readonly Literal[];
}

/**
 * A fault tree in a form that is easy to rewrite. Nodes 0 … variableCount − 1 are variables, and gate `g` is node
 * `variableCount + g`. Every gate comes after its inputs and feeds the top gate, which is the last.
 */
export interface Circuit {
  readonly variableCount: number;
  readonly gates: readonly LogicGate[];
}

export type Junction = "and" | "or";

export const isJunction = (kind: LogicGate["kind"]): kind is Junction => kind === "and" || kind === "or";
export const dualOf = (kind: Junction): Junction => (kind === "and" ? "or" : "and");

function junction(kind: Junction, inputs: readonly Literal[]): LogicGate {
  return { kind, k: 0, width: 0, circular: false, strict: false, inputs };
}

function withInputs({ kind, k, width, circular, strict }: LogicGate, inputs: readonly Literal[]): LogicGate {
  return { kind, k, width, circular, strict, inputs };
}

/** Puts a literal through a table that gives each node's new literal. */
export const translate = (table: Int32Array, literal: Literal): Literal => table[literal >> 1] ^ (literal & 1);

/** The start of such a table: variables stay as they are. */
export function keepingVariables(circuit: { variableCount: number; gates: readonly unknown[] }): Int32Array {
  const { variableCount, gates } = circuit;
  const table = new Int32Array(variableCount + gates.length);
  for (let variable = 0; variable < variableCount; variable++) table[variable] = 2 * variable;
  return table;
}

/** How many times each node is an input. */
export function countUses({ variableCount, gates }: Circuit): Int32Array {
  const uses = new Int32Array(variableCount + gates.length);
  for (const { inputs } of gates) for (const input of inputs) uses[input >> 1]++;
  return uses;
}

/** Collects gates, inputs first. Equal `and` and `or` gates become one, and those with one input vanish. */
export class CircuitBuilder {
  private readonly gates: LogicGate[] = [];
  private readonly junctions = new Map<string, Literal>();

  constructor(private readonly variableCount: number) {}

  add(gate: LogicGate): Literal {
    return isJunction(gate.kind) ? this.join(gate.kind, gate.inputs) : this.append(gate);
  }

  join(kind: Junction, inputs: readonly Literal[]): Literal {
    const distinct = [...new Set(inputs)];
    if (distinct.length === 1) return distinct[0];
    const key = kind + new Int32Array(distinct).sort().join();
    const literal = this.junctions.get(key) ?? this.append(junction(kind, distinct));
    this.junctions.set(key, literal);
    return literal;
  }

  /** The circuit of the gates that `top` depends on. */
  finish(top: Literal): Circuit {
    const { variableCount, gates } = this;
    const isGate = top % 2 === 0 && top >> 1 >= variableCount;
    const isNeeded = new Uint8Array(variableCount + gates.length + 1);
    isNeeded[(isGate ? top : this.append(junction("or", [top]))) >> 1] = 1;
    for (let index = gates.length - 1; index >= 0; index--) {
      if (isNeeded[variableCount + index]) for (const input of gates[index].inputs) isNeeded[input >> 1] = 1;
    }
    const table = keepingVariables({ variableCount, gates });
    const needed: LogicGate[] = [];
    gates.forEach((gate, index) => {
      if (!isNeeded[variableCount + index]) return;
      table[variableCount + index] = 2 * (variableCount + needed.length);
      const isRenumbered = needed.length < index;
      needed.push(isRenumbered ? translateGate(table, gate) : gate);
    });
    return { variableCount, gates: needed };
  }

  private append(gate: LogicGate): Literal {
    return 2 * (this.variableCount + this.gates.push(gate) - 1);
  }
}

export function translateGate(table: Int32Array, gate: LogicGate): LogicGate {
  const inputs = gate.inputs.map((input) => translate(table, input));
  return withInputs(gate, inputs);
}

export function circuitOf({ unitCount: variableCount, gates, dynamicFeature }: Structure): Circuit {
  if (dynamicFeature) throw new MethodError(`the model has ${dynamicFeature}`);
  const builder = new CircuitBuilder(variableCount);
  const table = keepingVariables({ variableCount, gates });
  gates.forEach((gate, index) => {
    const { kind, k, width, circular, strict, inputs: nodes } = gate;
    const inputs = new Array<Literal>(nodes.length);
    for (let i = 0; i < nodes.length; i++) inputs[i] = table[nodes[i]];
    if (kind === "not") {
      table[variableCount + index] = inputs[0] ^ 1;
      return;
    }
    const plainKind = !ruleOf(kind).threshold ? kind : k === 1 ? "or" : k === inputs.length ? "and" : kind;
    table[variableCount + index] = builder.add({ kind: plainKind, k, width, circular, strict, inputs });
  });
  return builder.finish(table[table.length - 1]);
}
