import { LOG_ROOT_TWO_PI } from "./gamma.js";
import { logComplement } from "./logarithms.js";

const TABLE_END = 12;
const NODES_PER_UNIT = 8;
const TERMS = 13;

/** Laplace's continued fraction, which is quick beyond the table. */
function farMillsRatio(z: number): number {
  let denominator = z;
  for (let level = 14; level > 0; level--) denominator = z + level / denominator;
  return 1 / denominator;
}

/** Taylor series of Mills' ratio at each node, from M′ = zM − 1. That equation is stable when followed toward 0. */
function tabulateMillsRatio(): Float64Array {
  const table = new Float64Array((TABLE_END * NODES_PER_UNIT + 1) * TERMS);
  let value = farMillsRatio(TABLE_END);
  for (let node = TABLE_END * NODES_PER_UNIT; node >= 0; node--) {
    const z = node / NODES_PER_UNIT;
    const series = table.subarray(node * TERMS, (node + 1) * TERMS);
    series[0] = value;
    series[1] = z * value - 1;
    for (let n = 2; n < TERMS; n++) series[n] = (z * series[n - 1] + series[n - 2]) / n;
    value = series.reduceRight((sum, term) => term - sum / NODES_PER_UNIT);
  }
  return table;
}

const MILLS_TABLE = tabulateMillsRatio();

/** The normal's upper tail over its density, for z ≥ 0. */
export function millsRatio(z: number): number {
  if (!(z < TABLE_END)) return farMillsRatio(z);
  const node = (z * NODES_PER_UNIT + 0.5) | 0;
  const offset = z - node / NODES_PER_UNIT;
  let sum = 0;
  for (let i = (node + 1) * TERMS - 1; i >= node * TERMS; i--) sum = sum * offset + MILLS_TABLE[i];
  return sum;
}

export function normalLogDensity(z: number): number {
  return -0.5 * z * z - LOG_ROOT_TWO_PI;
}

/** P(Z > z) for a standard normal Z. */
export function normalSurvival(z: number): number {
  const tail = Math.exp(normalLogDensity(z)) * millsRatio(Math.abs(z));
  return z >= 0 ? tail : 1 - tail;
}

export function normalLogSurvival(z: number): number {
  return z >= 0 ? normalLogDensity(z) + Math.log(millsRatio(z)) : Math.log1p(-normalSurvival(-z));
}

export function normalHazard(z: number): number {
  if (z >= 0) return 1 / millsRatio(z);
  const density = Math.exp(normalLogDensity(z));
  return density / (1 - density * millsRatio(-z));
}

/** The z at which `normalLogSurvival` has this value. */
export function normalInverseLogSurvival(logSurvival: number): number {
  return logSurvival <= -Math.LN2 ? invertUpperTail(logSurvival) : -invertUpperTail(logComplement(logSurvival));
}

/** The z with P(Z ≤ z) = probability. */
export function normalQuantile(probability: number): number {
  if (probability === 0.5) return 0;
  return probability < 0.5 ? -invertUpperTail(Math.log(probability)) : invertUpperTail(Math.log(1 - probability));
}

/** Abramowitz and Stegun's 26.2.23, which is good to 4.5e-4, and then one step of the inverse's own Taylor series. */
function invertUpperTail(logTail: number): number {
  const root = Math.sqrt(-2 * logTail);
  if (root > 1e9) return root;
  const shift =
    (2.515517 + root * (0.802853 + root * 0.010328)) / (1 + root * (1.432788 + root * (0.189269 + root * 0.001308)));
  const z = Math.max(0, root - shift);
  const mills = millsRatio(z);
  const step = (normalLogDensity(z) + Math.log(mills) - logTail) * mills;
  const slope = z - 1 / mills;
  return z + step * (1 + step * (slope / 2 + (step * (1 + slope * (z + slope))) / 6));
}
