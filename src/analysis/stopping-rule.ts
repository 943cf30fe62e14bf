import { findPeak } from "../fit/estimate.js";
import { whyNoShape } from "../fit/existence.js";
import { sampleOf } from "../fit/sample.js";
import { tally } from "../fit/tally.js";
import type { LifetimeFit, StoppingCheck } from "../fit/types.js";
import { studentQuantile } from "../math/student.js";

/** The jackknife takes the autocorrelation of each half, which needs a few values. */
export const FEWEST_BATCHES = 8;

const SHAPED_FAMILIES = ["weibull", "gamma", "lognormal"] as const;

/** Baek et al.'s rule: stop once each family's batch estimates of shape look uncorrelated and have a precise mean. */
export class StoppingRule {
  readonly trace: StoppingCheck[] = [];
  /** Lifetimes taken so far. */
  count = 0;
  private readonly shapes = SHAPED_FAMILIES.map((family) => ({ family, estimates: [] as number[] }));

  constructor(
    private readonly thresholds: LifetimeFit["rule"],
    private readonly confidence: number,
  ) {}

  /** A batch with no finite estimate, as when nothing in it failed before the horizon, adds none. */
  addBatch(times: number[], failed: boolean[]): void {
    this.count += times.length;
    const right = times.map((time, i) => (failed[i] ? time : Infinity));
    const data = tally({ left: times, right, counts: times.map(() => 1) });
    if (whyNoShape(data) || data.failures.at.length === 0) return;
    const sample = sampleOf(data);
    for (const { family, estimates } of this.shapes) {
      const peak = findPeak(family, sample);
      if (peak) estimates.push(peak.member.shape);
    }
  }

  /** Whether the rule is met. Each call adds to the trace. */
  check(): boolean {
    if (this.shapes.some(({ estimates }) => estimates.length < FEWEST_BATCHES)) return false;
    const checks = this.shapes.map(({ family, estimates }): StoppingCheck => {
      const batches = estimates.length;
      const { mean, squares } = momentsOf(estimates);
      const t = -studentQuantile((1 - this.confidence) / 2, batches - 1);
      const precision = (t * Math.sqrt(squares / (batches - 1) / batches)) / mean;
      const autocorrelation = jackknifedAutocorrelation(estimates);
      const passed =
        precision <= this.thresholds.precision && Math.abs(autocorrelation) <= this.thresholds.autocorrelation;
      return { count: this.count, family, shape: mean, autocorrelation, precision, passed };
    });
    this.trace.push(...checks);
    return checks.every(({ passed }) => passed);
  }
}

/** Twice the lag-1 autocorrelation, less the mean of those of the first and the last half: its bias then cancels. */
export function jackknifedAutocorrelation(values: readonly number[]): number {
  const half = values.length >> 1;
  return 2 * lagOne(values) - (lagOne(values.slice(0, half)) + lagOne(values.slice(-half))) / 2;
}

function lagOne(values: readonly number[]): number {
  const { mean, squares } = momentsOf(values);
  let products = 0;
  for (let i = 1; i < values.length; i++) products += (values[i - 1] - mean) * (values[i] - mean);
  return squares > 0 ? products / squares : 0;
}

function momentsOf(values: readonly number[]): { mean: number; squares: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return { mean, squares: values.reduce((sum, value) => sum + (value - mean) ** 2, 0) };
}
