import type { CompiledGate, Structure } from "../structure.js";
import { isPlainOr } from "./couplings.js";
import { DisjointSets, findModules } from "./modules.js";
import type { Ties } from "./ties.js";

/** A piece of a tree that shares nothing with the rest. */
export interface Part {
  /** It is down when all, or any, of its `inputs` are. */
  readonly junction: "and" | "or";
  readonly inputs: readonly number[];
}

function junctionOf(gate: CompiledGate): Part["junction"] | undefined {
  return gate.kind === "and" ? "and" : isPlainOr(gate) ? "or" : undefined;
}

/** Cuts the least parts that hold all tied nodes out of a tree, one module after another from the top. */
export class Cut {
  /** The gates that stay, with their inputs. */
  readonly kept = new Map<number, readonly number[]>();
  /** The part that takes the place of a node. */
  readonly parts = new Map<number, Part>();
  private readonly isModule: Uint8Array;
  private readonly uses: Int32Array;
  /** Within one module, the nodes that share something. A smaller module counts as a single node. */
  private readonly companions: DisjointSets;

  constructor(
    private readonly structure: Structure,
    private readonly ties: Ties,
  ) {
    const size = ties.isTied.length;
    this.isModule = findModules(structure, ties.classes);
    this.companions = new DisjointSets(size);
    this.uses = new Int32Array(size);
    for (const { inputs } of structure.gates) for (const input of inputs) this.uses[input]++;
    const modules = [size - 1];
    for (const module of modules) for (const inner of this.cutModule(module)) modules.push(inner);
  }

  /** Returns the smaller modules that stay in the tree. */
  private cutModule(root: number): number[] {
    const { companions, isModule } = this;
    const { isTied } = this.ties;
    const junction = junctionOf(this.gateAt(root));
    const inputs = this.mergedInputs(root);
    const region = this.joinRegion(inputs);
    const bundles = new Map<number, number[]>();
    for (const node of region) if (isTied[node] && !isModule[node]) bundles.set(companions.find(node), []);
    for (const node of new Set(inputs)) bundles.get(companions.find(node))?.push(node);
    // Only a junction lets several of its inputs be taken as one.
    if (isTied[root] || (!junction && [...bundles.values()].some((bundle) => bundle.length > 1))) {
      this.parts.set(root, { junction: "or", inputs: [root] });
      return [];
    }
    for (const bundle of bundles.values()) {
      const part = { junction: junction ?? "or", inputs: bundle };
      for (const node of bundle) this.parts.set(node, part);
    }
    this.kept.set(root, inputs);
    const staying = region.filter((node) => this.isGate(node) && !bundles.has(companions.find(node)));
    for (const node of staying) if (!isModule[node]) this.kept.set(node, Array.from(this.gateAt(node).inputs));
    return staying.filter((node) => isModule[node]);
  }

  /** A junction takes over the inputs of like junctions that feed it alone, so that they can be bundled more finely. */
  private mergedInputs(root: number): number[] {
    const junction = junctionOf(this.gateAt(root));
    const merges = (node: number) =>
      this.isGate(node) &&
      this.uses[node] === 1 &&
      !this.isModule[node] &&
      !this.ties.isTied[node] &&
      junctionOf(this.gateAt(node)) === junction;
    const inputs: number[] = [];
    // The order is kept, since spare gates claim in the order in which the tree meets them.
    for (const ahead = Array.from(this.gateAt(root).inputs).reverse(); ahead.length > 0; ) {
      const node = ahead.pop() as number;
      if (junction && merges(node)) for (const input of this.gateAt(node).inputs.toReversed()) ahead.push(input);
      else inputs.push(node);
    }
    return inputs;
  }

  /** Finds the companions among the nodes from `inputs` down to the next modules, and returns those nodes. */
  private joinRegion(inputs: readonly number[]): number[] {
    const region = new Set(inputs);
    for (const node of region) {
      if (!this.isGate(node)) this.companions.join(this.ties.classOf(node)[0], node);
      else if (!this.isModule[node]) {
        for (const input of this.gateAt(node).inputs) {
          region.add(input);
          this.companions.join(node, input);
        }
      }
    }
    return [...region];
  }

  private isGate(node: number): boolean {
    return node >= this.structure.unitCount;
  }

  private gateAt(node: number): CompiledGate {
    return this.structure.gates[node - this.structure.unitCount];
  }
}
