import { type CompiledModel, compileModel } from "./compile.js";
import { type CompiledGate, hasMemory, ruleOf } from "./gate-rules.js";
import { constantRate, type Group } from "./groups.js";
import { Influence } from "./influence.js";
import { unitName } from "./names.js";
import { flatten } from "./static-outline.js";
import type { Component, Gate } from "./types.js";

/** The same system without common causes and dependencies, if further units and gates can stand for them exactly. */
export function staticEquivalent(model: CompiledModel): CompiledModel | undefined {
  const { source, structure, groups, dependencies, commonCauses } = model;
  if (dependencies.length + commonCauses.length === 0) return undefined;
  if (structure.gates.some(hasMemory) || model.restrictions.length > 0 || !actOnlyOnce(model)) return undefined;
  const components: Component[] = source.components.map((component) => ({ ...component }));
  const names = Array.from(model.groupOf, (_, unit) => unitName(model, unit));
  for (const { units, ownShare, events } of commonCauses) {
    const members = [...new Set(Array.from(units, (unit) => model.groupOf[unit]))];
    if (members.reduce((sum, index) => sum + groups[index].count, 0) > units.length) return undefined;
    for (const index of members) {
      components[index] = { name: groups[index].name, count: groups[index].count, ...shareOf(groups[index], ownShare) };
    }
    for (const event of events) {
      for (const name of names.slice(event.first, event.first + event.count))
        components.push({ name, ...shareOf(event, 1) });
    }
  }
  const coins = dependencies.map(({ probability }, index) => {
    if (probability === 1) return undefined;
    components.push({ name: `dependency ${index + 1} acts`, probability });
    return names.push(`dependency ${index + 1} acts`) - 1;
  });
  const { structure: flat, isComplete } = flatten(model, coins, names.length);
  // No component's name ends in a number in brackets, nor does any unit have the number 0.
  const nameOf = (node: number) => names[node] ?? `gate ${node}[0]`;
  const gates = flat.gates.map((gate, index) => [nameOf(flat.unitCount + index), writtenGate(gate, nameOf)] as const);
  const rest = { ...source, dependencies: undefined, commonCauses: undefined };
  const failsWhen = gates.splice(-1)[0][1];
  return isComplete ? compileModel({ ...rest, components, failsWhen, gates: Object.fromEntries(gates) }) : undefined;
}

/** A compiled gate as a model writes it. */
export function writtenGate(gate: CompiledGate, nameOf: (node: number) => string): Gate {
  const settings = (ruleOf(gate.kind).keys ?? []).map((key) => [key, gate[key]]);
  return { gate: gate.kind, ...Object.fromEntries(settings), of: Array.from(gate.inputs, nameOf) };
}

function shareOf({ life, probability }: Group, share: number): Omit<Component, "name"> {
  const rate = (constantRate(life) ?? 0) * share;
  return rate > 0 ? { life: { family: "exponential", rate } } : { probability: probability * share };
}

/** Whether no common event and no draw of a dependency can come a second time, or be felt other than by the gates. */
function actOnlyOnce(model: CompiledModel): boolean {
  const { groups, groupOf, unitCount, dependencies, commonCauses, inspections } = model;
  const inspected = new Set(inspections.flatMap(({ units }) => [...units]));
  const comesBack = (unit: number) => {
    const { repair, replacement, switchover } = groups[groupOf[unit]];
    return repair || replacement || switchover || inspected.has(unit);
  };
  const isFelt = ({ active, count, load, coverage }: Group) => active < count || load || coverage < 1;
  const triggers = dependencies.flatMap(({ trigger, probability }) => (probability < 1 ? trigger : []));
  return (
    !commonCauses.some(({ units }) => units.some((unit) => comesBack(unit) || isFelt(groups[groupOf[unit]]))) &&
    ![...new Influence(model).reaching(triggers)].some((node) => node < unitCount && comesBack(node))
  );
}
