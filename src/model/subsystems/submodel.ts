import type { CompiledModel } from "../compile.js";
import { writtenGate } from "../static-equivalent.js";
import type { Component, Model } from "../types.js";
import type { Part } from "./cut.js";
import { indexBy } from "./runs.js";
import type { Ties } from "./ties.js";

/** Writes the parts of a model as models of their own. */
export class Submodels {
  private readonly dependencies;
  private readonly restrictions;
  private readonly commonCauses;
  private readonly inspections;

  constructor(
    private readonly model: CompiledModel,
    private readonly ties: Ties,
  ) {
    // All but an inspection lie wholly within one part, so any one node finds them.
    this.dependencies = finder(model.dependencies, ({ trigger }) => [trigger]);
    this.restrictions = finder(model.restrictions, ({ inputs }) => [inputs[0]]);
    this.commonCauses = finder(model.commonCauses, ({ units }) => [units[0]]);
    this.inspections = finder(model.inspections, ({ units }) => units);
  }

  /** If it is `anonymous`, its components are numbered, so that like parts give equal models. */
  of(part: Part, anonymous: boolean): Model {
    const { source, unitCount, structure } = this.model;
    const nodes = this.nodesOf(part);
    const names = new Map<number, string>();
    const components = this.componentsOf(
      nodes.filter((node) => node < unitCount),
      names,
      anonymous,
    );
    const gateNodes = nodes.filter((node) => node >= unitCount);
    // No component's name ends in a number in brackets, nor does any unit have the number 0.
    for (const [index, node] of gateNodes.entries()) names.set(node, `gate ${index}[0]`);
    const nameOf = (node: number) => names.get(node) as string;
    const namesOf = (inputs: Iterable<number>) => Array.from(inputs, nameOf);
    const lists = {
      dependencies: this.dependencies(nodes).map(({ item: { trigger, disables, probability } }) => {
        return { trigger: nameOf(trigger), disables: namesOf(disables), probability };
      }),
      restrictions: this.restrictions(nodes).map(({ item }) => ({ rule: item.rule, of: namesOf(item.inputs) })),
      commonCauses: this.commonCauses(nodes).map(({ item, index }) => {
        return { ...source.commonCauses?.[index], of: namesOf(item.units) };
      }),
      inspections: this.inspections(nodes).map(({ item: { units, ...clock }, found }) => {
        return { ...clock, of: namesOf(found) };
      }),
    };
    const gates = gateNodes.map((node) => [nameOf(node), writtenGate(structure.gates[node - unitCount], nameOf)]);
    return {
      format: 1,
      ...("parameters" in source && { parameters: source.parameters }),
      components,
      failsWhen: { gate: part.junction, of: namesOf(part.inputs) },
      gates: Object.fromEntries(gates),
      crews: source.crews,
      ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
    };
  }

  /** Also enters the units' new names. */
  private componentsOf(units: readonly number[], names: Map<number, string>, anonymous: boolean): Component[] {
    const { source, groups, groupOf } = this.model;
    const components = new Map<number, Component & { count: number }>();
    for (const unit of units) {
      const whole = source.components[groupOf[unit]];
      const name = anonymous ? String(components.size) : whole.name;
      const component = components.get(groupOf[unit]) ?? { ...whole, name, count: 0 };
      components.set(groupOf[unit], component);
      names.set(unit, `${component.name}[${++component.count}]`);
    }
    const renewing = this.inspections(units).filter(({ item }) => item.renews);
    const renewed = new Set(renewing.flatMap(({ found }) => found.map((unit) => groupOf[unit])));
    return [...components].map(([index, { active, load, wearShowsAfter, ...rest }]) => ({
      ...rest,
      // A group is divided only if these have no effect.
      ...(rest.count === groups[index].count && { active, load }),
      ...(renewed.has(index) && { wearShowsAfter }),
    }));
  }

  /** All that a part depends on, in order. */
  private nodesOf(part: Part): number[] {
    const { unitCount, gates } = this.model.structure;
    const nodes = new Set(part.inputs);
    const classesMet = new Set<number>();
    for (const node of nodes) {
      if (node >= unitCount) for (const input of gates[node - unitCount].inputs) nodes.add(input);
      const members = this.ties.classOf(node);
      if (classesMet.has(members[0])) continue;
      classesMet.add(members[0]);
      for (const member of members) nodes.add(member);
    }
    return [...nodes].sort((a, b) => a - b);
  }
}

interface Found<Item> {
  item: Item;
  index: number;
  /** Those of its nodes that were asked about. */
  found: number[];
}

/** Finds the items that some nodes belong to, in the items' order. */
function finder<Item>(items: readonly Item[], nodesOf: (item: Item) => Iterable<number>) {
  const indices = indexBy([...items.keys()], (index) => nodesOf(items[index]));
  return (nodes: readonly number[]): Found<Item>[] =>
    [...indexBy(nodes, (node) => indices.get(node) ?? [])]
      .sort(([a], [b]) => a - b)
      .map(([index, found]) => ({ item: items[index], index, found }));
}
