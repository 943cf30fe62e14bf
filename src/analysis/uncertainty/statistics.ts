export interface Moments {
  mean: number;
  variance: number;
}

export function momentsOf(values: readonly number[]): Moments {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, variance: Number.isFinite(mean) ? squares / Math.max(1, values.length - 1) : Infinity };
}

/**
 * Simulation scatters each draw's value about its true one, which would widen the percentiles. The scatter's variance
 * is known, so the logarithms are drawn in towards their mean until only the rest is left. `noise` is its share.
 */
export function withoutNoise(values: number[], errors: readonly number[]): { values: number[]; noise: number } {
  if (errors.every((error) => error === 0)) return { values, noise: 0 };
  const isUsable = (i: number) => values[i] > 0 && values[i] < Infinity && errors[i] < Infinity;
  const usable = [...values.keys()].filter(isUsable);
  if (usable.length < 2) return { values, noise: 1 };
  const { mean, variance } = momentsOf(usable.map((i) => Math.log(values[i])));
  const scatter = momentsOf(usable.map((i) => Math.log1p((errors[i] / values[i]) ** 2))).mean;
  const noise = scatter < variance ? scatter / variance : 1;
  const kept = Math.sqrt(1 - noise);
  // Noise that leaves the mean of the values alone lowers that of their logarithms by half its variance.
  const centre = mean + (noise * variance) / 2;
  const drawnIn = values.map((value, i) => (isUsable(i) ? Math.exp(centre + kept * (Math.log(value) - mean)) : value));
  return { values: drawnIn, noise };
}

/** The 101 percentiles, from the least value to the greatest. */
export function percentilesOf(values: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return Array.from({ length: 101 }, (_, percent) => {
    const place = (percent * (sorted.length - 1)) / 100;
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below === above ? below : below + (place % 1) * (above - below);
  });
}

/** Ranks less their mean. Equal values share a rank. */
export function centredRanks(values: ArrayLike<number>): Float64Array {
  const order = Array.from(values, (_, i) => i).sort((a, b) => values[a] - values[b] || 0);
  const ranks = new Float64Array(values.length);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let i = start; i < end; i++) ranks[order[i]] = (start + end - values.length) / 2;
  }
  return ranks;
}
