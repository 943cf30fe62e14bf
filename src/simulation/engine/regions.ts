import type { CompiledModel } from "../../model/compile.js";
import { hasMemory } from "../../model/gate-rules.js";
import { Influence } from "../../model/influence.js";
import { alwaysActiveNodes } from "../../model/spares.js";
import type { CompiledRestriction } from "../../model/structure.js";

/** Gates with a memory, dependencies and restrictions that bear on one another, with all the nodes below them. */
export class Region {
  readonly units: number[] = [];
  /** Nodes, inputs first. */
  readonly gates: number[] = [];
  /** Indices among the model's. */
  readonly dependencies: number[] = [];
  readonly restrictions: CompiledRestriction[] = [];
  /** The units whose failure may break a restriction. */
  readonly restricted: number[] = [];
  /** Its cells of memory are `firstCell` … `endCell − 1`. Those of its gates end at `endOfGateCells`. */
  firstCell = 0;
  endOfGateCells = 0;
  endCell = 0;
}

export const NO_CELL = -1;

/** Divides up what a static tree cannot follow, so that an event costs only as much as the region that it touches. */
export class Regions {
  readonly all: Region[] = [];
  /** By node. */
  readonly regionOf: (Region | undefined)[] = [];
  /** By node: where a gate with a memory keeps its truth. A cell for each of its inputs follows. */
  readonly cellOfGate: Int32Array;
  readonly cellOfDependency: Int32Array;
  /** By cell: the index of the gate whose truth it holds, or −1. */
  readonly gateOfCell: number[] = [];
  readonly isAlwaysActive: Uint8Array;

  constructor(private readonly model: CompiledModel) {
    const { unitCount, structure, dependencies, restrictions } = model;
    this.cellOfGate = new Int32Array(unitCount + structure.gates.length).fill(NO_CELL);
    this.cellOfDependency = new Int32Array(dependencies.length);
    this.isAlwaysActive = alwaysActiveNodes(structure);
    const influence = new Influence(model);
    this.gather(influence);
    const regionAt = (node: number) => this.regionOf[node] as Region;
    for (const [index, { trigger }] of dependencies.entries()) regionAt(trigger).dependencies.push(index);
    for (const restriction of restrictions) regionAt(restriction.inputs[0]).restrictions.push(restriction);
    const held = restrictions.flatMap(({ rule, inputs }) => [...inputs.subarray(rule === "sequence" ? 1 : 0)]);
    for (const node of influence.reaching(held)) if (node < unitCount) this.regionOf[node]?.restricted.push(node);
    for (const region of this.all) this.allotCells(region);
  }

  static areNeededBy({ structure, dependencies, restrictions }: CompiledModel): boolean {
    return dependencies.length + restrictions.length > 0 || structure.gates.some(hasMemory);
  }

  private gather({ sources, targets }: Influence): void {
    const { unitCount, structure, dependencies, restrictions, groups, groupOf } = this.model;
    const members = new Set([
      ...structure.gates.flatMap((gate, index) => (hasMemory(gate) ? unitCount + index : [])),
      ...dependencies.map(({ trigger }) => trigger),
      ...restrictions.flatMap(({ inputs }) => [...inputs]),
    ]);
    const isCommonEvent = (node: number) => node < unitCount && groups[groupOf[node]].strikes !== undefined;
    for (const node of members) for (const source of sources[node]) if (!isCommonEvent(source)) members.add(source);
    const partners = new Map<number, number[]>();
    for (const { inputs } of restrictions) {
      for (const [i, node] of inputs.entries()) {
        partners.set(node, [...(partners.get(node) ?? []), inputs[(i + 1) % inputs.length]]);
      }
    }
    for (const seed of members) {
      if (this.regionOf[seed]) continue;
      const region = new Region();
      const nodes = new Set([seed]);
      for (const node of nodes) {
        for (const others of [sources[node], targets[node], partners.get(node) ?? []]) {
          for (const other of others) if (members.has(other)) nodes.add(other);
        }
      }
      for (const node of Int32Array.from(nodes).sort()) {
        (node < unitCount ? region.units : region.gates).push(node);
        this.regionOf[node] = region;
      }
      this.all.push(region);
    }
  }

  private allotCells(region: Region): void {
    const { gateOfCell } = this;
    const { unitCount, structure } = this.model;
    region.firstCell = gateOfCell.length;
    for (const node of region.gates) {
      const gate = structure.gates[node - unitCount];
      if (!hasMemory(gate)) continue;
      this.cellOfGate[node] = gateOfCell.push(node - unitCount) - 1;
      for (const _ of gate.inputs) gateOfCell.push(-1);
    }
    region.endOfGateCells = gateOfCell.length;
    for (const index of region.dependencies) this.cellOfDependency[index] = gateOfCell.push(-1) - 1;
    region.endCell = gateOfCell.length;
  }
}
