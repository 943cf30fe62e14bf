import type { Points } from "./tally.js";

/** An interval on the scale of y. Its `width` keeps digits that `right − left` may have lost. */
export interface Span {
  left: number;
  right: number;
  width: number;
  weight: number;
}

/** How offsets within a run are measured from its first point, and where a point at such an offset is placed. */
export interface Scale {
  unitAt(first: number): number;
  place(first: number, offset: number): number;
}

/**
 * Stands in for each run of points within `width` by the two that have the same weight and first three moments (the
 * run's Gauss rule). The sum of a smooth function changes by about width⁴ / 4320 times its fourth derivative a unit.
 */
export function condense({ at, weights }: Points, width: number, scale: Scale): Points {
  const nodes: number[] = [];
  const nodeWeights: number[] = [];
  for (let first = 0; first < at.length; ) {
    const unit = scale.unitAt(at[first]);
    const { end, weight, mean, variance, lean } = measureRun(at, weights, first, width * unit, unit);
    if (variance > 0) {
      const reach = Math.sqrt(lean * lean + variance);
      const far = lean + (lean < 0 ? -reach : reach);
      const [below, above] = lean < 0 ? [far, -variance / far] : [-variance / far, far];
      nodes.push(scale.place(at[first], mean + below), scale.place(at[first], mean + above));
      nodeWeights.push((weight * above) / (2 * reach), (weight * -below) / (2 * reach));
    } else {
      nodes.push(scale.place(at[first], mean));
      nodeWeights.push(weight);
    }
    first = end;
  }
  return { at: Float64Array.from(nodes), weights: Float64Array.from(nodeWeights) };
}

/** The moments of the offsets, in `unit`s, of the points within `width` of the first. */
function measureRun(at: Float64Array, weights: Float64Array, first: number, width: number, unit: number) {
  let end = first;
  let weight = 0;
  let offsets = 0;
  for (; end < at.length && at[end] - at[first] <= width; end++) {
    weight += weights[end];
    offsets += weights[end] * ((at[end] - at[first]) / unit);
  }
  const mean = offsets / weight;
  let squares = 0;
  let cubes = 0;
  for (let i = first; i < end; i++) {
    const deviation = (at[i] - at[first]) / unit - mean;
    squares += weights[i] * deviation * deviation;
    cubes += weights[i] * deviation * deviation * deviation;
  }
  return { end, weight, mean, variance: squares / weight, lean: cubes / (2 * squares) };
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
  const pairs = spans.map(({ left, width, weight }) => ({ x: left, y: Math.log(width), weight }));
  return fourLike(pairs).map(({ x: left, y, weight }) => ({
    left,
    right: left + Math.exp(y),
    width: Math.exp(y),
    weight,
  }));
}

export interface Pair {
  x: number;
  y: number;
  weight: number;
}

/** Four points of a plane with the weight, mean and covariance of many. */
export function fourLike(pairs: Pair[]): Pair[] {
  const total = pairs.reduce((sum, { weight }) => sum + weight, 0);
  const mean = (term: (pair: Pair) => number) => pairs.reduce((sum, pair) => sum + pair.weight * term(pair), 0) / total;
  const [meanX, meanY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const along = Math.sqrt(mean(({ x }) => (x - meanX) ** 2));
  const tilt = along > 0 ? mean(({ x, y }) => (x - meanX) * (y - meanY)) / along : 0;
  const across = Math.sqrt(Math.max(0, mean(({ y }) => (y - meanY) ** 2) - tilt ** 2));
  return [-1, 1].flatMap((side) =>
    [-1, 1].map((otherSide) => ({
      x: meanX + side * along,
      y: meanY + side * tilt + otherSide * across,
      weight: total / 4,
    })),
  );
}
