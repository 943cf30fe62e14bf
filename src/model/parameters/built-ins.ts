// The built-in laws of Open-PSA. Each is the chance of being down at its last argument, a time, or NaN if an argument
// is out of range.

export function exponential([rate, time]: readonly number[]): number {
  return rate >= 0 && time >= 0 ? -Math.expm1(-rate * time) : Number.NaN;
}

export function weibull([scale, shape, shift, time]: readonly number[]): number {
  if (!(scale > 0 && shape > 0 && shift >= 0 && time >= 0)) return Number.NaN;
  return time <= shift ? 0 : -Math.expm1(-(((time - shift) / scale) ** shape));
}

/** A unit with exponential lives and repairs, which may be down from the start. */
export function glm([atStart, rate, repairRate, time]: readonly number[]): number {
  if (!(atStart >= 0 && atStart <= 1 && rate >= 0 && repairRate >= 0 && time >= 0)) return Number.NaN;
  const both = rate + repairRate;
  return both === 0 ? atStart : atStart * Math.exp(-both * time) - (rate / both) * Math.expm1(-both * time);
}

/**
 * Failures stay hidden until a test. Of five arguments the second is a repair rate, and with four a repair takes no
 * time. At the instant of a test, the chance is that of just before.
 */
export function periodicTest(values: readonly number[]): number {
  const rate = values[0];
  const repairRate = values.length === 5 ? values[1] : Infinity;
  const interval = values[values.length - 3];
  const first = values[values.length - 2];
  const time = values[values.length - 1];
  if (!(rate >= 0 && repairRate >= 0 && interval > 0 && first >= 0 && time >= 0)) return Number.NaN;
  if (time <= first) return -Math.expm1(-rate * time);
  const intervals = Math.ceil((time - first) / interval) - 1;
  const since = Math.max(0, time - first - intervals * interval);
  if (repairRate === Infinity) return -Math.expm1(-rate * since);

  // If u is the chance of being down at a test, it is failed(s) + u × remembered(s) at a time s after it.
  const failed = (elapsed: number) => -Math.expm1(-rate * elapsed);
  const remembered = (elapsed: number) => {
    const gap = Math.abs(repairRate - rate) * elapsed;
    const overlap = elapsed * Math.exp(-Math.min(rate, repairRate) * elapsed) * (gap > 0 ? -Math.expm1(-gap) / gap : 1);
    return Math.exp(-repairRate * elapsed) - rate * overlap;
  };
  const ratio = remembered(interval);
  const series = ratio === 1 ? intervals : (1 - ratio ** intervals) / (1 - ratio);
  const atLastTest = failed(first) * ratio ** intervals + failed(interval) * series;
  return failed(since) + atLastTest * remembered(since);
}
