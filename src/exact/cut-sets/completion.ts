import { Algebra } from "../bdd/algebra.js";
import { type Diagram, edgeChances, extractDiagram, FALSE, TRUE } from "../bdd/diagram.js";
import type { Chances } from "../chances.js";
import { LIGHT_STEP, type Work } from "../work.js";
import { minimalCutSets } from "./minimal.js";

/** What it counts for to pass over a node of the table that is not wanted. */
const SCAN_STEP = 0.005;

/** For each level, the chance that all the other parts are down in some minimal cut set that holds its part. */
export function* completionChances(diagram: Diagram, chances: Chances): Work<Float64Array> {
  const { root, level, low, high, parts } = yield* minimalCutSets(diagram);
  const algebra = new Algebra(parts.length);
  /** Whether some set has failed, given the same for a node's two branches. */
  function* unite(node: number, events: Int32Array): Work<number> {
    const without = events[low[node]];
    return algebra.branch(level[node], without, yield* algebra.or(without, events[high[node]]));
  }

  const anySet = new Int32Array(2 * level.length).fill(TRUE, TRUE, TRUE + 1);
  for (let node = 1; node < level.length; node++) anySet[2 * node] = yield* unite(node, anySet);

  const result = new Float64Array(parts.length);
  const anyCompletion = new Int32Array(anySet.length);
  for (let chosen = 0; chosen < parts.length; chosen++) {
    for (let node = 1; node < level.length; node++) {
      if (level[node] < chosen) anyCompletion[2 * node] = yield* unite(node, anyCompletion);
      else anyCompletion[2 * node] = level[node] === chosen ? anySet[high[node]] : FALSE;
    }
    const completion = extractDiagram(algebra.nodes, anyCompletion[root], parts);
    result[chosen] = edgeChances(completion, chances)[completion.root];
    yield LIGHT_STEP * (level.length + completion.level.length) + SCAN_STEP * algebra.nodes.size;
  }
  return result;
}
