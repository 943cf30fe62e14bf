import type { CompiledModel } from "../../model/compile.js";
import type { CompiledGate, Structure } from "../../model/structure.js";
import { unitGroupsOf } from "../engine/unit-group.js";
import { outlineOf } from "../structure/outline.js";
import { repairStrataOf } from "./repair-strata.js";

/** Each part has about the square root of the model's units, and at least this many, as each costs a diagram. */
const FEWEST_UNITS = 16;
/** A repair this many times longer than the usual one keeps a shared crew from the other parts for long enough to matter. */
const LONG_REPAIR = 4;

/** Some inputs of a top gate that is an `or`, with no unit in common with its other inputs. */
export interface SeriesPart {
  /** The part's own tree, over the model's units. */
  structure: Structure;
  /** Its inputs, as nodes of the model's tree. */
  inputs: number[];
  /** Ascending: the groups under those inputs, and those that can keep a crew from them for long. */
  groups: number[];
}

const found = new WeakMap<CompiledModel, SeriesPart[]>();

/**
 * A large series system in parts, or else the whole as one. The parts need not be independent: every path still
 * simulates the whole model. But a path aims at one part's failure, so that steering it costs only as much as that part.
 */
export function seriesPartsOf(model: CompiledModel): SeriesPart[] {
  const parts = found.get(model) ?? divide(model);
  found.set(model, parts);
  return parts;
}

function divide(model: CompiledModel): SeriesPart[] {
  const { structure, groups, unitCount } = model;
  const whole = [
    {
      structure: outlineOf(model).structure,
      inputs: [unitCount + structure.gates.length - 1],
      groups: [...groups.keys()],
    },
  ];
  const size = Math.max(FEWEST_UNITS, Math.sqrt(unitCount));
  // These go down with no hazard to split by, so the nominal path must stand for their outages in every part.
  const hasSureFailures = groups.some(
    ({ life, probability, replacement }) => probability > 0 || replacement?.takes || life?.family === "fixed",
  );
  if (unitCount < 4 * size || hasSureFailures || !structure.isCoherent || structure.dynamicFeature) return whole;
  const shared = longRepairGroups(model);
  const unitsIn = (indexes: number[]): number => indexes.reduce((sum, index) => sum + groups[index].count, 0);
  if (unitsIn(shared) > unitCount / 4) return whole;

  const parts: Omit<SeriesPart, "structure">[] = [];
  for (const module of disjointModules(model)) {
    const last = parts.at(-1);
    if (last && unitsIn(last.groups) < size) {
      last.inputs = last.inputs.concat(module.inputs);
      last.groups = last.groups.concat(module.groups);
    } else parts.push(module);
  }
  if (parts.length < 2 || parts.some(({ inputs }) => inputs.length === 0)) return whole;
  return parts.map(({ inputs, groups }) => ({
    structure: anyOf(structure, inputs),
    inputs,
    groups: [...new Set([...groups, ...shared])].sort((a, b) => a - b),
  }));
}

function longRepairGroups(model: CompiledModel): number[] {
  if (model.crewCount >= model.unitCount) return [];
  const groups = unitGroupsOf(model);
  const strata = repairStrataOf(groups);
  let failureRate = 0;
  let load = 0;
  for (const { spec, life, repair } of groups) {
    if (!life || !repair) continue;
    failureRate += spec.active / life.mean;
    load += (spec.active / life.mean) * repair.mean;
  }
  return [...groups.keys()].filter((i) => (strata[i]?.effectiveLength(3) ?? 0) > (LONG_REPAIR * load) / failureRate);
}

/** The inputs of the top `or`, and of each `or` in it, gathered by the groups that they share. Groups under none come first. */
function disjointModules({ structure: { gates, unitCount }, groups, groupOf }: CompiledModel) {
  const leaders = Int32Array.from(groups.keys());
  const leaderOf = (group: number): number => {
    let leader = group;
    while (leaders[leader] !== leader) leader = leaders[leader] = leaders[leaders[leader]];
    return leader;
  };
  const inputs = new Set([unitCount + gates.length - 1]);
  const series = new Set<number>();
  for (const node of inputs) {
    if (gates[node - unitCount]?.kind !== "or") continue;
    series.add(node);
    for (const input of gates[node - unitCount].inputs) inputs.add(input);
  }
  const tops = [...inputs].filter((node) => !series.has(node));
  const aGroupUnder = new Map<number, number>();
  const groupUnder = (node: number): number => aGroupUnder.get(node) ?? groupOf[node];
  for (const node of gatesUnder(gates, unitCount, tops)) {
    const [first, ...others] = gates[node - unitCount].inputs;
    aGroupUnder.set(node, groupUnder(first));
    for (const other of others) leaders[leaderOf(groupUnder(other))] = leaderOf(groupUnder(first));
  }
  const modules = groups.map(() => ({ inputs: [] as number[], groups: [] as number[] }));
  for (const group of groups.keys()) modules[leaderOf(group)].groups.push(group);
  for (const node of tops) modules[leaderOf(groupUnder(node))].inputs.push(node);
  return modules
    .filter((module) => module.groups.length > 0)
    .sort((a, b) => Math.sign(a.inputs.length) - Math.sign(b.inputs.length));
}

/** Ascending, so that each comes after its inputs. */
function gatesUnder(gates: readonly CompiledGate[], unitCount: number, nodes: number[]): number[] {
  const reached = new Set(nodes);
  for (const node of reached) for (const input of gates[node - unitCount]?.inputs ?? []) reached.add(input);
  return [...reached].filter((node) => node >= unitCount).sort((a, b) => a - b);
}

function anyOf({ gates, unitCount }: Structure, inputs: number[]): Structure {
  const kept = gatesUnder(gates, unitCount, inputs);
  const numbers = new Map(kept.map((node, index) => [node, unitCount + index]));
  const renumbered = (nodes: ArrayLike<number>) => Int32Array.from(nodes, (node) => numbers.get(node) ?? node);
  const top = { ...gates[gates.length - 1], inputs: renumbered(inputs), width: inputs.length };
  const below = kept.map((node) => ({
    ...gates[node - unitCount],
    inputs: renumbered(gates[node - unitCount].inputs),
  }));
  return { unitCount, gates: [...below, top], isCoherent: true };
}
