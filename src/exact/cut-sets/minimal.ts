import { cofactor, type Diagram, type Edge, extractDiagram, FALSE, TRUE } from "../bdd/diagram.js";
import { NodeTable } from "../bdd/node-table.js";
import { PairWalk } from "../bdd/pair-walk.js";
import type { Work } from "../work.js";

/**
 * A family of sets, as a zero-suppressed diagram: each path to TRUE is a set, of the parts where it takes the high
 * branch. FALSE is the family with no sets, and TRUE the one that has only the empty set.
 */
export type Family = Diagram;

/**
 * The minimal cut sets of a coherent function, by Rauzy's recursion: those of the low branch, and with the variable
 * added, those of the high branch that are not already cut sets of the low one.
 */
export function* minimalCutSets(diagram: Diagram): Work<Family> {
  const { level, low, high } = diagram;
  const table = new NodeTable();
  const branch = (at: number, without: Edge, withIt: Edge) =>
    withIt === FALSE ? without : 2 * table.intern(at, without, withIt);
  const setsThatSpare = new PairWalk(
    {
      settle: (sets, event) => (event === TRUE ? FALSE : event === FALSE || sets <= TRUE ? sets : undefined),
      split(sets, event) {
        const first = Math.min(table.level(sets >> 1), level[event >> 1]);
        const splitsSets = table.level(sets >> 1) === first;
        return {
          level: first,
          low: [splitsSets ? table.low(sets >> 1) : sets, cofactor(diagram, "low", event, first)],
          high: [splitsSets ? table.high(sets >> 1) : FALSE, cofactor(diagram, "high", event, first)],
        };
      },
      combine: branch,
    },
    level.length,
  );

  // Only TRUE is a complement edge in a coherent diagram.
  const setsOf = new Int32Array(2 * level.length).fill(TRUE, TRUE, TRUE + 1);
  for (let node = 1; node < level.length; node++) {
    const needingVariable = yield* setsThatSpare.solve(setsOf[high[node]], low[node]);
    setsOf[2 * node] = branch(level[node], setsOf[low[node]], needingVariable);
  }
  return extractDiagram(table, setsOf[diagram.root], diagram.parts);
}
