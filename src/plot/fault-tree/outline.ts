import { shorten } from "../../display/values.js";
import type { CompiledModel } from "../../model/compile.js";
import { gateRule } from "../../model/describe.js";
import { ruleOf } from "../../model/gate-rules.js";
import { splitUnitName } from "../../model/names.js";
import type { Gate, GateInput } from "../../model/types.js";
import type { Footnotes } from "./footnotes.js";

/** A part of the diagram: a unit or group, a gate, or a count of inputs left out. */
export interface TreeNode {
  kind: "event" | "repeatedEvent" | "gate" | "more";
  label: string;
  gate?: Gate;
  name?: string;
  /** Present once a gate is unfolded. */
  inputs?: TreeNode[];
}

const MOST_LEVELS = 60;
const LONGEST_NAME = 28;

/** Unfolds gates from the top, level by level, for as long as `fits` allows. A shared gate is unfolded once. */
export function outline(
  model: CompiledModel,
  footnotes: Footnotes,
  top: GateInput,
  mostInputs: number,
  fits: (root: TreeNode) => boolean,
): TreeNode {
  const nodeOf = nodeMaker(model, footnotes);
  const isGate = (input: GateInput) => typeof input !== "string" || Object.hasOwn(model.source.gates ?? {}, input);
  const gatesFirst = (inputs: GateInput[]) => [...inputs.filter(isGate), ...inputs.filter((input) => !isGate(input))];
  const root = nodeOf(top);
  const unfolded = new Set<string | undefined>();
  let level = [root];
  for (let i = 0; i < MOST_LEVELS && level.length > 0; i++) {
    for (const node of level) {
      if (!node.gate || (node.name !== undefined && unfolded.has(node.name))) continue;
      const { of } = node.gate;
      const shown = of.length > mostInputs ? (isOrdered(node.gate) ? of : gatesFirst(of)).slice(0, mostInputs - 1) : of;
      node.inputs = shown.map(nodeOf);
      if (shown !== of) node.inputs.push({ kind: "more", label: `${of.length - shown.length} more` });
      if (node === root || fits(root)) unfolded.add(node.name);
      else node.inputs = undefined;
    }
    level = level.flatMap(({ inputs = [] }) => inputs);
  }
  return root;
}

function nodeMaker({ source, groups, structure }: CompiledModel, footnotes: Footnotes): (input: GateInput) => TreeNode {
  const gates = new Map(Object.entries(source.gates ?? {}));
  const groupsByName = new Map(groups.map((group) => [group.name, group]));
  const uses = new Uint32Array(structure.unitCount + structure.gates.length);
  for (const { inputs } of structure.gates) for (const input of inputs) uses[input]++;

  return (input) => {
    if (typeof input !== "string") return { kind: "gate", label: `${gateRule(input)} …`, gate: input };
    const label = shorten(input, LONGEST_NAME);
    const marks = footnotes.marksOn(input);
    if (gates.has(input)) return { kind: "gate", label: label + marks, name: input, gate: gates.get(input) };
    const [groupName, number] = splitUnitName(input);
    const { first = 0, count = 1 } = groupsByName.get(groupName) ?? {};
    const own = number ? uses.subarray(first + number - 1, first + number) : uses.subarray(first, first + count);
    const kind = own.some((times) => times > 1) ? "repeatedEvent" : "event";
    return { kind, label: (own.length > 1 ? `${label} × ${own.length}` : label) + marks };
  };
}

export function isOrdered({ gate }: Gate): boolean {
  return ruleOf(gate).isOrdered === true;
}

export function nodesOf(root: TreeNode): TreeNode[] {
  return [root, ...(root.inputs ?? []).flatMap(nodesOf)];
}
