import { millsRatio } from "./normal.js";

export const LAYERS = 256;

/**
 * Marsaglia and Tsang's ziggurat: a falling density covered by layers of equal area. A point in a layer nearly always
 * lies under the curve, and is then a sample at the cost of one uniform number and one multiplication.
 */
export interface Ziggurat {
  /** Layer i is `widths[i]` wide, and lies wholly under the curve as far as `widths[i + 1]`. Layer 0 holds the tail. */
  readonly widths: Float64Array;
  /** The density at each width. */
  readonly heights: Float64Array;
  readonly tailStart: number;
}

function stack(
  density: (x: number) => number,
  inverse: (y: number) => number,
  tailStart: number,
  tailWidth: number,
): Ziggurat {
  const widths = new Float64Array(LAYERS + 1);
  widths[0] = tailStart + tailWidth;
  widths[1] = tailStart;
  const area = widths[0] * density(tailStart);
  for (let layer = 1; layer < LAYERS - 1; layer++)
    widths[layer + 1] = inverse(density(widths[layer]) + area / widths[layer]);
  return { widths, heights: widths.map(density), tailStart };
}

// These are the tails' starts at which the top layer closes exactly.
const EXPONENTIAL_TAIL = 7.69711747013105;
const NORMAL_TAIL = 3.654152885361009;

export const EXPONENTIAL = stack(
  (x) => Math.exp(-x),
  (y) => -Math.log(y),
  EXPONENTIAL_TAIL,
  1,
);
export const HALF_NORMAL = stack(
  (x) => Math.exp((-x * x) / 2),
  (y) => Math.sqrt(-2 * Math.log(y)),
  NORMAL_TAIL,
  millsRatio(NORMAL_TAIL),
);
