import { quote, refuse } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import type { Group } from "./groups.js";
import { MAX_GATE_INPUTS } from "./limits.js";
import type { Gate, Model } from "./types.js";

/** A gate whose inputs are node numbers. */
export interface CompiledGate {
  readonly kind: Gate["gate"];
  readonly name: string | undefined;
  /** How many inputs must be down: all for `and`, 1 for `or`, `not` and `xor`. */
  readonly k: number;
  /** Among how many adjacent inputs: k for `consecutive`, and all of them for gates that ignore order. */
  readonly width: number;
  readonly circular: boolean;
  readonly strict: boolean;
  /** A node may stand here more than once. */
  readonly inputs: Int32Array;
}

/**
 * The fault tree as a graph. Nodes 0 … unitCount − 1 are the units, and gate `g` is node `unitCount + g`.
 * Every gate comes after its inputs and feeds the top gate, which is the last.
 */
export interface Structure {
  readonly unitCount: number;
  readonly gates: readonly CompiledGate[];
  /** No `not`, `xor` or strict gate: a further failure never brings the system back up. */
  readonly isCoherent: boolean;
}

/** A gate on the way down, with the inputs resolved so far. */
interface Visit {
  gate: Gate;
  path: string;
  name?: string;
  next: number;
  inputs: number[];
}

const BEING_VISITED = -1;

export function compileStructure(model: Model, groups: readonly Group[]): Structure {
  const linker = new Linker(model, groups);
  linker.link({ gate: model.failsWhen, path: "failsWhen", next: 0, inputs: [] });
  const gates = [...linker.gates];
  linker.checkUnusedGates();
  const isCoherent = gates.every(({ kind, strict }) => kind !== "not" && kind !== "xor" && !strict);
  return { unitCount: linker.unitCount, gates, isCoherent };
}

/** Turns names into node numbers. It keeps its own stack, because named gates may be nested very deeply. */
class Linker {
  readonly unitCount: number;
  readonly gates: CompiledGate[] = [];
  private readonly groupsByName = new Map<string, Group>();
  private readonly namedGates: Map<string, Gate>;
  private readonly nodesOfNamedGates = new Map<string, number>();
  private inputCount = 0;

  constructor(model: Model, groups: readonly Group[]) {
    this.unitCount = groups.reduce((sum, group) => sum + group.count, 0);
    this.namedGates = new Map(Object.entries(model.gates ?? {}));
    groups.forEach((group, index) => {
      if (this.groupsByName.has(group.name) || this.namedGates.has(group.name)) {
        throw new InputError(
          `components[${index}].name ${quote(group.name)} is also the name of another component or a gate`,
        );
      }
      this.groupsByName.set(group.name, group);
    });
    for (const name of this.namedGates.keys()) {
      if (this.unitsNamed(name)) throw new InputError(`gates.${name} has the name of a unit`);
    }
  }

  link(root: Visit): void {
    const stack = [root];
    while (stack.length > 0) {
      const visit = stack[stack.length - 1];
      if (visit.next < visit.gate.of.length) {
        const deeper = this.resolveNextInput(visit, stack);
        if (deeper) stack.push(deeper);
        continue;
      }
      const node = this.unitCount + this.gates.push(compileGate(visit)) - 1;
      if (visit.name !== undefined) this.nodesOfNamedGates.set(visit.name, node);
      stack.pop();
      stack.at(-1)?.inputs.push(node);
    }
  }

  checkUnusedGates(): void {
    for (const [name, gate] of this.namedGates) {
      if (!this.nodesOfNamedGates.has(name)) this.link(this.enter(name, gate));
    }
  }

  private enter(name: string, gate: Gate): Visit {
    this.nodesOfNamedGates.set(name, BEING_VISITED);
    return { gate, name, path: `gates.${name}`, next: 0, inputs: [] };
  }

  private resolveNextInput(visit: Visit, stack: readonly Visit[]): Visit | undefined {
    const path = `${visit.path}.of[${visit.next}]`;
    const input = visit.gate.of[visit.next++];
    if (typeof input !== "string") return { gate: input, path, next: 0, inputs: [] };
    const gate = this.namedGates.get(input);
    if (gate) {
      const node = this.nodesOfNamedGates.get(input);
      if (node === undefined) return this.enter(input, gate);
      if (node === BEING_VISITED)
        throw new InputError(`${path} closes a cycle of gates: ${describeCycle(stack, input)}`);
      visit.inputs.push(node);
      return undefined;
    }
    const units = this.unitsNamed(input);
    if (!units) throw new InputError(`${path} names ${quote(input)}, ${this.whyUnknown(input)}`);
    this.inputCount += units.count;
    if (this.inputCount > MAX_GATE_INPUTS)
      throw new LimitError(`${path} takes the gates past ${MAX_GATE_INPUTS} inputs`);
    for (let unit = units.first; unit < units.first + units.count; unit++) visit.inputs.push(unit);
    return undefined;
  }

  private unitsNamed(name: string): { first: number; count: number } | undefined {
    const [groupName, number] = splitUnitName(name);
    const group = this.groupsByName.get(groupName);
    if (!group || number === undefined) return group;
    return number >= 1 && number <= group.count ? { first: group.first + number - 1, count: 1 } : undefined;
  }

  private whyUnknown(name: string): string {
    const group = this.groupsByName.get(splitUnitName(name)[0]);
    return group
      ? `but the units of ${quote(group.name)} go from 1 to ${group.count}`
      : "which is no component or gate";
  }
}

/** `pump[3]` is the group `pump` and the number 3. */
export function splitUnitName(name: string): [group: string, number?: number] {
  const match = /\[(\d+)\]$/.exec(name);
  return match ? [name.slice(0, match.index), Number(match[1])] : [name];
}

function describeCycle(stack: readonly Visit[], closing: string): string {
  const names = stack.flatMap(({ name }) => name ?? []);
  const cycle = [...names.slice(names.indexOf(closing)), closing];
  return (cycle.length > 10 ? [...cycle.slice(0, 5), "…", ...cycle.slice(-4)] : cycle).join(" → ");
}

function compileGate({ gate, path, name, inputs }: Visit): CompiledGate {
  const size = inputs.length;
  const k = "k" in gate ? gate.k : gate.gate === "and" ? size : 1;
  const width = gate.gate === "window" ? gate.width : gate.gate === "consecutive" ? k : size;
  if (gate.gate === "not" && size !== 1)
    throw new InputError(`${path} is a not gate, which takes one input, got ${size}`);
  if (k > size) refuse(`${path}.k`, `at most the number of inputs, ${size}`, k);
  if (width > size) refuse(`${path}.width`, `at most the number of inputs, ${size}`, width);
  if (k > width) refuse(`${path}.k`, `at most the width, ${width}`, k);
  const circular = "circular" in gate && gate.circular === true;
  const strict = "strict" in gate && gate.strict === true;
  return { kind: gate.gate, name, k, width, circular, strict, inputs: Int32Array.from(inputs) };
}
