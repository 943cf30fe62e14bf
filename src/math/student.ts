import { LOG_ROOT_TWO_PI, stirlingError } from "./gamma.js";
import { normalQuantile } from "./normal.js";
import { solveIncreasing } from "./roots.js";

/** The t with P(T ≤ t) = probability, for Student's T with any positive number of degrees of freedom. */
export function studentQuantile(probability: number, degrees: number): number {
  if (!(degrees > 0)) return Number.NaN;
  const z = normalQuantile(probability);
  if (z === 0 || !Number.isFinite(z)) return z;
  const expansion = fisherExpansion(z, degrees);
  if (degrees > 300 * (1 + z * z)) return expansion;
  const logTail = Math.log(Math.min(probability, 1 - probability));
  const logSize = solveIncreasing((logT) => logTail - logUpperTail(logT, degrees), {
    start: Math.log(Math.abs(degrees > z * z ? expansion : z)),
    step: 0.01,
    tolerance: 1e-15,
  });
  return Math.sign(z) * Math.exp(logSize);
}

/** Abramowitz and Stegun's 26.7.5. */
function fisherExpansion(z: number, degrees: number): number {
  const square = z * z;
  const first = (square + 1) / 4;
  const second = ((5 * square + 16) * square + 3) / 96;
  const third = (((3 * square + 19) * square + 17) * square - 15) / 384;
  const fourth = ((((79 * square + 776) * square + 1482) * square - 1920) * square - 945) / 92160;
  return z * (1 + (first + (second + (third + fourth / degrees) / degrees) / degrees) / degrees);
}

/** ln P(T > t), which is half the incomplete beta function I(degrees / 2, 1 / 2) at x = degrees / (degrees + t²). */
function logUpperTail(logT: number, degrees: number): number {
  const half = degrees / 2;
  const logOdds = 2 * logT - Math.log(degrees);
  const logX = -Math.max(logOdds, 0) - Math.log1p(Math.exp(-Math.abs(logOdds)));
  const logY = logX + logOdds;
  const logBeta =
    LOG_ROOT_TWO_PI -
    0.5 * Math.log(degrees) +
    (0.5 - half * Math.log1p(1 / degrees)) +
    (stirlingError(half) - stirlingError(half + 0.5));
  const logKernel = half * logX + 0.5 * logY - logBeta;
  const x = Math.exp(logX);
  if (x < (half + 1) / (half + 2.5)) return logKernel + Math.log(betaFraction(half, 0.5, x) / degrees);
  return Math.log(0.5 - Math.exp(logKernel) * betaFraction(0.5, half, Math.exp(logY)));
}

/** The continued fraction of the incomplete beta function, by Lentz's method. */
function betaFraction(a: number, b: number, x: number): number {
  let value = 1;
  let upper = 1;
  let lower = 0;
  for (let level = 1; level < 10_000; level++) {
    const m = level >> 1;
    const numerator = (x * (level % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + level - 1) * (a + level));
    lower = 1 / (1 + numerator * lower);
    upper = 1 + numerator / upper;
    value *= upper * lower;
    if (level % 2 && Math.abs(upper * lower - 1) < 1e-15) break;
  }
  return 1 / value;
}
