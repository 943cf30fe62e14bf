import type { CompiledModel } from "./compile.js";

/** Whose failure can take what down at the same instant: through gates, dependencies and common causes. */
export class Influence {
  /** By node. */
  readonly targets: number[][];

  constructor({ unitCount, structure, dependencies, groups }: CompiledModel) {
    this.targets = Array.from({ length: unitCount + structure.gates.length }, () => []);
    structure.gates.forEach(({ inputs }, index) => {
      for (const input of inputs) this.targets[input].push(unitCount + index);
    });
    for (const { trigger, disables } of dependencies) for (const unit of disables) this.targets[trigger].push(unit);
    for (const { first, strikes = [] } of groups) {
      for (const [index, units] of strikes.entries()) this.targets[first + index] = [...units];
    }
  }

  /** By node: 1 for these nodes and for all that they bear on. */
  reach(nodes: readonly number[]): Uint8Array {
    const isReached = new Uint8Array(this.targets.length);
    for (const node of this.reached(nodes)) isReached[node] = 1;
    return isReached;
  }

  reached(nodes: readonly number[]): Set<number> {
    const found = new Set(nodes);
    for (const node of found) for (const target of this.targets[node]) found.add(target);
    return found;
  }
}
