import { refuse } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import type { CompiledGate } from "./gate-rules.js";
import { ruleOf } from "./gate-rules.js";
import { MAX_GATE_INPUTS } from "./limits.js";
import type { UnitNames } from "./names.js";
import type { Gate, GateInput, Model } from "./types.js";

/** A list of inputs on the way down, with those resolved so far. */
interface Visit {
  of: readonly GateInput[];
  /** Absent for a list that is no gate's. */
  gate?: Gate;
  path: string;
  name?: string;
  next: number;
  inputs: number[];
}

const BEING_VISITED = -1;

/** Turns names into node numbers. It keeps its own stack, because named gates may be nested very deeply. */
export class Linker {
  readonly gates: CompiledGate[] = [];
  private readonly namedGates: Map<string, Gate>;
  private readonly nodesOfNamedGates = new Map<string, number>();
  private inputCount = 0;

  constructor(
    model: Model,
    private readonly names: UnitNames,
    private readonly unitCount: number,
  ) {
    this.namedGates = new Map(Object.entries(model.gates ?? {}));
  }

  /** The nodes that an input stands for. */
  link(input: GateInput, path: string): number[] {
    const stack: Visit[] = [{ of: [input], path, next: 0, inputs: [] }];
    for (;;) {
      const visit = stack[stack.length - 1];
      if (visit.next < visit.of.length) {
        const deeper = this.resolveNextInput(visit, stack);
        if (deeper) stack.push(deeper);
        continue;
      }
      if (!visit.gate) return visit.inputs;
      const node = this.unitCount + this.gates.push(compileGate(visit.gate, visit)) - 1;
      if (visit.name !== undefined) this.nodesOfNamedGates.set(visit.name, node);
      stack.pop();
      stack[stack.length - 1].inputs.push(node);
    }
  }

  checkUnusedGates(): void {
    for (const name of this.namedGates.keys()) if (!this.nodesOfNamedGates.has(name)) this.link(name, "gates");
  }

  private resolveNextInput(visit: Visit, stack: readonly Visit[]): Visit | undefined {
    const path = visit.gate ? `${visit.path}.of[${visit.next}]` : visit.path;
    const input = visit.of[visit.next++];
    if (typeof input !== "string") return { of: input.of, gate: input, path, next: 0, inputs: [] };
    const gate = this.namedGates.get(input);
    if (gate) {
      const node = this.nodesOfNamedGates.get(input);
      if (node === undefined) {
        this.nodesOfNamedGates.set(input, BEING_VISITED);
        return { of: gate.of, gate, name: input, path: `gates.${input}`, next: 0, inputs: [] };
      }
      if (node === BEING_VISITED)
        throw new InputError(`${path} closes a cycle of gates: ${describeCycle(stack, input)}`);
      visit.inputs.push(node);
      return undefined;
    }
    const units = this.names.resolve(input, path);
    this.inputCount += units.count;
    if (this.inputCount > MAX_GATE_INPUTS)
      throw new LimitError(`${path} takes the gates past ${MAX_GATE_INPUTS} inputs`);
    for (let unit = units.first; unit < units.first + units.count; unit++) visit.inputs.push(unit);
    return undefined;
  }
}

function describeCycle(stack: readonly Visit[], closing: string): string {
  const names = stack.flatMap(({ name }) => name ?? []);
  const cycle = [...names.slice(names.indexOf(closing)), closing];
  return (cycle.length > 10 ? [...cycle.slice(0, 5), "…", ...cycle.slice(-4)] : cycle).join(" → ");
}

function compileGate(gate: Gate, { path, name, inputs }: Visit): CompiledGate {
  const size = inputs.length;
  const rule = ruleOf(gate.gate);
  const { k, width = size } = rule.threshold?.(gate, size) ?? { k: rule.remember ? size : 1 };
  if (gate.gate === "not" && size !== 1)
    throw new InputError(`${path} is a not gate, which takes one input, got ${size}`);
  if (k > size) refuse(`${path}.k`, `at most the number of inputs, ${size}`, k);
  if (width > size) refuse(`${path}.width`, `at most the number of inputs, ${size}`, width);
  if (k > width) refuse(`${path}.k`, `at most the width, ${width}`, k);
  const circular = "circular" in gate && gate.circular === true;
  const strict = "strict" in gate && gate.strict === true;
  const compiled = { kind: gate.gate, name, k, width, circular, strict, inputs: new Int32Array(inputs) };
  return "switchesBack" in gate && gate.switchesBack ? { ...compiled, switchesBack: true } : compiled;
}
