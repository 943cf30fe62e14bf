import type { CompiledModel } from "../compile.js";
import type { CompiledGate } from "../structure.js";
import type { Component, Gate, Model } from "../types.js";
import type { Part } from "./cut.js";
import type { Ties } from "./ties.js";

/** All that a part depends on, in order. */
export function nodesOf({ unitCount, structure }: CompiledModel, part: Part, ties: Ties): number[] {
  const nodes = new Set(part.inputs);
  const classesMet = new Set<number>();
  for (const node of nodes) {
    if (node >= unitCount) for (const input of structure.gates[node - unitCount].inputs) nodes.add(input);
    const members = ties.classOf(node);
    if (classesMet.has(members[0])) continue;
    classesMet.add(members[0]);
    for (const member of members) nodes.add(member);
  }
  return [...nodes].sort((a, b) => a - b);
}

/** A part as a model. If it is `anonymous`, its components are numbered, so that like parts give equal models. */
export function submodelOf(model: CompiledModel, part: Part, nodes: readonly number[], anonymous: boolean): Model {
  const { source, unitCount, groupOf, structure } = model;
  const names = new Map<number, string>();
  const components = new Map<number, Component & { count: number }>();
  for (const unit of nodes.filter((node) => node < unitCount)) {
    const whole = source.components[groupOf[unit]];
    const name = anonymous ? String(components.size) : whole.name;
    const component = components.get(groupOf[unit]) ?? { ...whole, name, count: 0 };
    components.set(groupOf[unit], component);
    names.set(unit, `${component.name}[${++component.count}]`);
  }
  for (const [index, component] of components) {
    // A group is divided only if these have no effect.
    if (component.count < model.groups[index].count) Object.assign(component, { active: undefined, load: undefined });
  }
  const gateNodes = nodes.filter((node) => node >= unitCount);
  // No component's name ends in a number in brackets, nor does any unit have the number 0.
  for (const [index, node] of gateNodes.entries()) names.set(node, `gate ${index}[0]`);
  const nameOf = (node: number) => names.get(node) as string;
  return {
    format: 1,
    components: [...components.values()],
    failsWhen: { gate: part.junction, of: part.inputs.map(nameOf) },
    gates: Object.fromEntries(
      gateNodes.map((node) => [nameOf(node), written(structure.gates[node - unitCount], nameOf)]),
    ),
    crews: source.crews,
  };
}

function written({ kind, k, width, circular, strict, inputs }: CompiledGate, nameOf: (node: number) => string): Gate {
  const of = Array.from(inputs, nameOf);
  if (kind === "atLeast") return { gate: kind, k, of };
  if (kind === "consecutive") return { gate: kind, k, circular, strict, of };
  return kind === "window" ? { gate: kind, k, width, circular, of } : { gate: kind, of };
}
