import type { Points } from "./tally.js";

/**
 * Stands in for each run of points within `width` by the two that have the same weight and first three moments (the
 * run's Gauss rule). The sum of a smooth function changes by about width⁴ / 4320 times its fourth derivative a unit.
 */
export function condense({ at, weights }: Points, width: number): Points {
  const nodes: number[] = [];
  const nodeWeights: number[] = [];
  for (let first = 0, end = 0; first < at.length; first = end) {
    let weight = 0;
    let offsets = 0;
    for (; end < at.length && at[end] - at[first] <= width; end++) {
      weight += weights[end];
      offsets += weights[end] * (at[end] - at[first]);
    }
    const mean = at[first] + offsets / weight;
    let squares = 0;
    let cubes = 0;
    for (let i = first; i < end; i++) {
      const square = weights[i] * (at[i] - mean) * (at[i] - mean);
      squares += square;
      cubes += square * (at[i] - mean);
    }
    if (at[end - 1] === at[first]) {
      nodes.push(at[first]);
      nodeWeights.push(weight);
      continue;
    }
    const lean = cubes / (2 * squares);
    const reach = Math.sqrt(lean * lean + squares / weight);
    const far = lean + (lean < 0 ? -reach : reach);
    const near = -squares / weight / far;
    const [below, above] = lean < 0 ? [far, near] : [near, far];
    nodes.push(mean + below, mean + above);
    nodeWeights.push((weight * above) / (2 * reach), (weight * -below) / (2 * reach));
  }
  return { at: Float64Array.from(nodes), weights: Float64Array.from(nodeWeights) };
}
