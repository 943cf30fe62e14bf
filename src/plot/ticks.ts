export type Extent = [low: number, high: number];

/** The least and greatest finite values. With none, `low` is above `high`. */
export function extentOf(values: Iterable<number>): Extent {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** Parsing gives the double nearest to the decimal, which multiplying by a power of ten does not. */
export function decimal(mantissa: number, exponent: number): number {
  return Number(`${mantissa}e${exponent}`);
}

/** About `count` steps of 1, 2 or 5 times a power of ten, from at or below `low` to at or above `high`. */
export function roundSteps([low, high]: Extent, count: number): number[] {
  const rough = (high - low) / count;
  const exponent = Math.floor(Math.log10(rough));
  const mantissa = [1, 2, 5].find((choice) => rough <= 1.45 * decimal(choice, exponent)) ?? 10;
  const step = decimal(mantissa, exponent);
  const first = Math.floor(low / step);
  const length = Math.ceil(high / step) - first + 1;
  return Array.from({ length }, (_, index) => decimal((first + index) * mantissa, exponent));
}

/** At most about `count` round values within a positive extent, spread evenly on a log scale. */
export function logTicks([low, high]: Extent, count: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high) - Math.log10(low);
  const isWithin = (tick: number) => tick >= low && tick <= high;
  if (decades < 0.9) return roundSteps([low, high], Math.max(3, 0.7 * count)).filter(isWithin);
  const mantissas = 3 * decades <= Math.max(count, 4) ? [1, 2, 5] : 2 * decades <= Math.max(count, 4) ? [1, 3] : [1];
  const stride = [1, 2, 3, 5, 10, 20, 50, 100].find((choice) => decades / choice <= count) ?? 200;
  return Array.from({ length: last - first + 1 }, (_, index) => first + index)
    .filter((exponent) => exponent % stride === 0)
    .flatMap((exponent) => mantissas.map((mantissa) => decimal(mantissa, exponent)))
    .filter(isWithin);
}

/** `count` values from `low` to `high`, evenly spaced on the given scale. */
export function spaced([low, high]: Extent, count: number, isLog: boolean): number[] {
  if (!isLog) return Array.from({ length: count }, (_, index) => low + ((high - low) * index) / (count - 1));
  return [
    low,
    ...spaced([Math.log(low), Math.log(high)], count, false)
      .slice(1, -1)
      .map(Math.exp),
    high,
  ];
}
