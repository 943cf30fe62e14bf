import type { CompiledModel } from "./compile.js";

/** Whose failure can take what down at the same instant: through gates, dependencies and common causes. */
export class Influence {
  /** By node: those that it bears on directly, and those that bear on it. */
  readonly targets: number[][];
  readonly sources: number[][];

  constructor({ unitCount, structure, dependencies, groups }: CompiledModel) {
    const byNode = () => Array.from({ length: unitCount + structure.gates.length }, (): number[] => []);
    [this.targets, this.sources] = [byNode(), byNode()];
    structure.gates.forEach(({ inputs }, index) => {
      for (const input of inputs) this.link(input, unitCount + index);
    });
    for (const { trigger, disables } of dependencies) for (const unit of disables) this.link(trigger, unit);
    for (const { first, strikes = [] } of groups) {
      for (const [index, units] of strikes.entries()) for (const unit of units) this.link(first + index, unit);
    }
  }

  /** By node: 1 for these nodes and for all that they bear on. */
  reach(nodes: readonly number[]): Uint8Array {
    const isReached = new Uint8Array(this.targets.length);
    for (const node of this.reached(nodes)) isReached[node] = 1;
    return isReached;
  }

  reached(nodes: readonly number[]): Set<number> {
    return closure(nodes, this.targets);
  }

  /** These nodes, and all that bear on them. */
  reaching(nodes: readonly number[]): Set<number> {
    return closure(nodes, this.sources);
  }

  private link(source: number, target: number): void {
    this.targets[source].push(target);
    this.sources[target].push(source);
  }
}

function closure(nodes: readonly number[], neighbours: readonly number[][]): Set<number> {
  const found = new Set(nodes);
  for (const node of found) for (const neighbour of neighbours[node]) found.add(neighbour);
  return found;
}
