import type { Points } from "./tally.js";

/** An interval on the scale of y. Its `width` keeps digits that `right − left` may have lost. */
export interface Span {
  left: number;
  right: number;
  width: number;
  weight: number;
}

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

/** Stands in for intervals whose ends agree to within `width` by four, with the same mean and covariance. */
export function condenseSpans(spans: Span[], width: number): Span[] {
  const cells = new Map<string, Span[]>();
  for (const span of spans) {
    const key = [span.left / width, span.right / width, 4 * Math.log(span.width)].map(Math.round).join();
    const cell = cells.get(key) ?? [];
    if (cell.push(span) === 1) cells.set(key, cell);
  }
  return [...cells.values()]
    .flatMap((cell) => (cell.length > 4 ? standIns(cell) : cell))
    .sort((a, b) => a.left - b.left);
}

/** The moments are those of the left end and of ln(width), so that no stand-in can have a negative width. */
function standIns(spans: Span[]): Span[] {
  const total = spans.reduce((sum, { weight }) => sum + weight, 0);
  const mean = (term: (span: Span) => number) => spans.reduce((sum, span) => sum + span.weight * term(span), 0) / total;
  const meanLeft = mean(({ left }) => left);
  const meanLog = mean(({ width }) => Math.log(width));
  const along = Math.sqrt(mean(({ left }) => (left - meanLeft) ** 2));
  const tilt = along > 0 ? mean(({ left, width }) => (left - meanLeft) * (Math.log(width) - meanLog)) / along : 0;
  const across = Math.sqrt(Math.max(0, mean(({ width }) => (Math.log(width) - meanLog) ** 2) - tilt ** 2));
  return [-1, 1].flatMap((side) =>
    [-1, 1].map((otherSide) => {
      const left = meanLeft + side * along;
      const width = Math.exp(meanLog + side * tilt + otherSide * across);
      return { left, right: left + width, width, weight: total / 4 };
    }),
  );
}
