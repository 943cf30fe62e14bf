import { Algebra } from "../bdd/algebra.js";
import { type Diagram, type Edge, extractDiagram, FALSE, TRUE } from "../bdd/diagram.js";
import type { Work } from "../work.js";

/** What a part does: its value while every unit works, and whether any failures change that. */
interface Rest {
  isTrue: boolean;
  canChange: boolean;
}

const WORKING_UNIT: Rest = { isTrue: false, canChange: true };

/**
 * For the modules of a tree that is not coherent, coherent diagrams that have the same least solutions. That of an
 * inner module says that some of the failures would, by themselves, change it from its value while every unit works.
 */
export function* coherentDiagrams(diagrams: readonly Diagram[], unitCount: number): Work<Diagram[]> {
  const rests: Rest[] = [];
  const closures: Diagram[] = [];
  for (const diagram of diagrams) {
    const { root, level, low, high, parts } = diagram;
    const restAt = (node: number) => rests[parts[level[node]] - unitCount] ?? WORKING_UNIT;
    const follow = (edge: Edge, isChanged: boolean) =>
      (restAt(edge >> 1).isTrue === isChanged ? low : high)[edge >> 1] ^ (edge & 1);
    let end = root;
    while (end > TRUE) end = follow(end, false);
    const start = end === TRUE && closures.length < diagrams.length - 1 ? root ^ 1 : root;

    const isNeeded = new Uint8Array(2 * level.length).fill(1, start, start + 1);
    for (let edge = start; edge > TRUE; edge--) {
      if (isNeeded[edge]) isNeeded[follow(edge, false)] = isNeeded[follow(edge, true)] = 1;
    }
    const algebra = new Algebra(parts.length);
    const closureOf = new Int32Array(isNeeded.length).fill(TRUE, TRUE, TRUE + 1);
    for (let edge = TRUE + 1; edge <= start; edge++) {
      if (!isNeeded[edge]) continue;
      const without = closureOf[follow(edge, false)];
      const withIt = restAt(edge >> 1).canChange ? closureOf[follow(edge, true)] : FALSE;
      closureOf[edge] = algebra.branch(level[edge >> 1], without, yield* algebra.or(without, withIt));
    }
    rests.push({ isTrue: end === TRUE, canChange: closureOf[start] !== FALSE });
    closures.push(extractDiagram(algebra.nodes, closureOf[start], parts));
  }
  return closures;
}
