import { LimitError } from "../../core/errors.js";
import { type Edge, FALSE, TRUE } from "../bdd/diagram.js";
import { Heap } from "./heap.js";
import type { Family } from "./minimal.js";

/** Each listed set leaves its alternatives waiting, at a few hundred bytes each. */
const MOST_WAITING = 2_000_000;

interface Link<Item> {
  first: Item;
  rest: Link<Item> | undefined;
}

/** One set still to be chosen, from those below an edge of a module's family. */
interface Choice {
  module: number;
  edge: Edge;
}

/** Some of the cut sets: those that have these units, and one set from each open choice. */
interface Branch {
  /** How much more the cheapest of them costs than the cheapest of all. */
  excess: number;
  units: Link<number> | undefined;
  open: Link<Choice> | undefined;
}

interface Folded<Value> {
  byPart: Value[];
  /** For each module. */
  byEdge: Value[][];
}

/** A tree's minimal cut sets, held as one family for each module. In a set, a module stands for any set of its own. */
export class Catalogue {
  constructor(
    private readonly unitCount: number,
    private readonly families: readonly Family[],
  ) {}

  count(): bigint {
    const { byPart } = this.fold(
      { none: 0n, empty: 1n, unit: () => 1n },
      (without, part, rest) => without + part * rest,
    );
    return byPart[byPart.length - 1];
  }

  /** The sets from the cheapest up, where a set costs the sum of its units' costs. A best-first search finds each. */
  *list(costOf: (unit: number) => number): Generator<number[], void, void> {
    const cheapest = this.fold({ none: Infinity, empty: 0, unit: costOf }, (without, part, rest) =>
      Math.min(without, part + rest),
    );
    const waiting = new Heap<Branch>((branch) => branch.excess);
    waiting.push({
      excess: 0,
      units: undefined,
      open: { first: this.whole(this.families.length - 1), rest: undefined },
    });
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      let branch: Branch = next;
      while (branch.open) {
        const [better, worse] = this.divide(branch, branch.open, cheapest);
        if (worse) waiting.push(worse);
        branch = better;
      }
      const units: number[] = [];
      for (let link = branch.units; link; link = link.rest) units.push(link.first);
      yield units.sort((a, b) => a - b);
      if (waiting.size > MOST_WAITING) {
        throw new LimitError(`listing more cut sets would hold more than ${MOST_WAITING} of them in memory`);
      }
    }
  }

  private whole(module: number): Choice {
    return { module, edge: this.families[module].root };
  }

  /** Splits a branch on the first part of its first open choice, the cheaper side first. */
  private divide(
    { excess, units }: Branch,
    { first, rest }: Link<Choice>,
    cheapest: Folded<number>,
  ): [Branch, Branch?] {
    const { module, edge } = first;
    if (edge === TRUE) return [{ excess, units, open: rest }];
    const { level, low, high, parts } = this.families[module];
    const [part, lowEdge, highEdge] = [parts[level[edge >> 1]], low[edge >> 1], high[edge >> 1]];
    const costs = cheapest.byEdge[module];
    const isUnit = part < this.unitCount;
    const after = { first: { module, edge: highEdge }, rest };
    const withPart = {
      excess: excess + (cheapest.byPart[part] + costs[highEdge] - costs[edge]),
      units: isUnit ? { first: part, rest: units } : units,
      open: isUnit ? after : { first: this.whole(part - this.unitCount), rest: after },
    };
    if (lowEdge === FALSE) return [withPart];
    const without = {
      excess: excess + (costs[lowEdge] - costs[edge]),
      units,
      open: { first: { module, edge: lowEdge }, rest },
    };
    return withPart.excess <= without.excess ? [withPart, without] : [without, withPart];
  }

  /** Works a quantity up through every family, from its values for no sets, for the empty set and for a unit. */
  private fold<Value>(
    start: { none: Value; empty: Value; unit: (unit: number) => Value },
    combine: (without: Value, part: Value, rest: Value) => Value,
  ): Folded<Value> {
    const byPart = Array.from({ length: this.unitCount }, (_, unit) => start.unit(unit));
    const byEdge = this.families.map(({ root, level, low, high, parts }) => {
      const values = [start.none, start.empty];
      for (let node = 1; node < level.length; node++) {
        values.push(combine(values[low[node]], byPart[parts[level[node]]], values[high[node]]), start.none);
      }
      byPart.push(values[root]);
      return values;
    });
    return { byPart, byEdge };
  }
}
