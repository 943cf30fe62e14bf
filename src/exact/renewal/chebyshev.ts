export const DEGREE = 16;
const COSINES = Float64Array.from({ length: 2 * DEGREE }, (_, j) => Math.cos((j * Math.PI) / DEGREE));
/** From 1 down to −1. */
export const NODES = COSINES.slice(0, DEGREE + 1);
/** Exact for the product of one series and the derivative of another. */
export const GAUSS = gaussLegendre(DEGREE);

/** The series that has some values at the `NODES`. */
export function chebyshevSeries(values: Float64Array): Float64Array {
  const halvedAtEnds = (j: number) => (j % DEGREE === 0 ? 0.5 : 1);
  return values.map((_, k) => {
    let total = 0;
    for (let j = 0; j <= DEGREE; j++) total += halvedAtEnds(j) * values[j] * COSINES[(j * k) % (2 * DEGREE)];
    return (2 * halvedAtEnds(k) * total) / DEGREE;
  });
}

export function derivativeOf(series: Float64Array): Float64Array {
  const slopes = new Float64Array(DEGREE + 2);
  for (let k = DEGREE; k > 0; k--) slopes[k - 1] = slopes[k + 1] + 2 * k * series[k];
  slopes[0] /= 2;
  return slopes.slice(0, DEGREE);
}

/** Clenshaw's recurrence. */
export function valueAt(series: Float64Array, x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = series.length - 1; k > 0; k--) {
    const term = series[k] - afterNext + 2 * x * next;
    afterNext = next;
    next = term;
  }
  return series[0] - afterNext + x * next;
}

/** Nodes from 0 to 1, and weights that add up to 2, by Newton's method on the Legendre polynomial. */
function gaussLegendre(count: number): { nodes: Float64Array; weights: Float64Array } {
  const [nodes, weights] = [new Float64Array(count), new Float64Array(count)];
  for (let j = 0; j < count; j++) {
    let x = Math.cos((Math.PI * (j + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let round = 0; round < 6; round++) {
      let [value, before] = [x, 1];
      for (let n = 2; n <= count; n++) [value, before] = [((2 * n - 1) * x * value - (n - 1) * before) / n, value];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    nodes[j] = (1 + x) / 2;
    weights[j] = 2 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}
