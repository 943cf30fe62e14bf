import type { CompiledModel } from "../compile.js";
import { couplingsOf, isPlainOr, restoredUnits, reversibleGates } from "./couplings.js";
import { DisjointSets } from "./modules.js";

/** The nodes that a static tree of independent units cannot account for, in classes that must be solved together. */
export class Ties {
  readonly classes: DisjointSets;
  readonly isTied: Uint8Array;
  private members: Map<number, number[]> | undefined;

  constructor(
    private readonly model: CompiledModel,
    untilFailure: boolean,
  ) {
    const size = model.unitCount + model.structure.gates.length;
    this.classes = new DisjointSets(size);
    this.isTied = new Uint8Array(size);
    for (const { nodes } of couplingsOf(model, untilFailure)) this.tie(nodes);
    this.tieInputs();
    // An uncovered failure brings the system down whatever the gates say. And under any gate but `or`, whether a part
    // has ever failed tells nothing once it can come back up.
    const isMarked = untilFailure ? reversibleGates(model) : new Uint8Array(size);
    if (untilFailure) isMarked.set(restoredUnits(model));
    for (const { first, count, coverage } of model.groups) if (coverage < 1) isMarked.fill(1, first, first + count);
    this.bringIntoSeries(isMarked);
    this.tieLeaksOutsideTree();
  }

  /** The nodes of a node's class, in order: units first. */
  classOf(node: number): readonly number[] {
    if (!this.isTied[node]) return [node];
    this.members ??= this.listClasses();
    return this.members.get(this.classes.find(node)) as number[];
  }

  /** Ties enough gates that each marked node is in a part whose failure is the system's. */
  bringIntoSeries(isMarked: Uint8Array): void {
    const { unitCount, gates } = this.model.structure;
    const { classes, isTied } = this;
    const isOfMarkedClass = new Uint8Array(isMarked.length);
    for (let node = 0; node < isMarked.length; node++) isOfMarkedClass[classes.find(node)] |= isMarked[node];
    const isAbove = isMarked.map((_, node) => isOfMarkedClass[classes.find(node)]);
    gates.forEach((gate, index) => {
      const node = unitCount + index;
      isAbove[node] ||= Number(gate.inputs.some((input) => isAbove[input]));
      if (isAbove[node] && !isPlainOr(gate)) isTied[node] = 1;
    });
    this.tieInputs();
  }

  private listClasses(): Map<number, number[]> {
    const members = new Map<number, number[]>();
    this.isTied.forEach((isTied, node) => {
      if (!isTied) return;
      const name = this.classes.find(node);
      if (!members.get(name)?.push(node)) members.set(name, [node]);
    });
    return members;
  }

  private tieLeaksOutsideTree(): void {
    const { groups, structure } = this.model;
    const { classes } = this;
    const top = this.isTied.length - 1;
    const isInTree = new Uint8Array(top + 1).fill(1, top);
    for (let node = top; node >= structure.unitCount; node--) {
      if (isInTree[node]) for (const input of structure.gates[node - structure.unitCount].inputs) isInTree[input] = 1;
    }
    const touchesTree = new Uint8Array(top + 1);
    for (let node = 0; node <= top; node++) touchesTree[classes.find(node)] |= isInTree[node];
    for (const { first, count, coverage } of groups) {
      if (coverage === 1) continue;
      for (let unit = first; unit < first + count; unit++) if (!touchesTree[classes.find(unit)]) this.tie([top, unit]);
    }
    this.tieInputs();
  }

  private tie(nodes: Iterable<number>): void {
    let first: number | undefined;
    for (const node of nodes) {
      first ??= node;
      this.isTied[node] = 1;
      this.classes.join(first, node);
    }
  }

  private tieInputs(): void {
    const { unitCount, gates } = this.model.structure;
    for (let node = this.isTied.length - 1; node >= unitCount; node--) {
      if (this.isTied[node]) this.tie([node, ...gates[node - unitCount].inputs]);
    }
  }
}
