import { checkFinite, checkFraction, checkNonNegative, checkPositive, refuse } from "../../core/checks.js";
import { GammaLaw } from "../../distributions/gamma.js";
import { normalQuantile } from "../../math/normal.js";
import type { Random } from "../../math/random.js";

/** A draw is made in two steps, so that it can be kept while the deviate's arguments change with the time. */
export interface DeviateLaw {
  mean: number;
  drawStandard(random: Random): number;
  fromStandard(standard: number): number;
}

export interface DeviateForm {
  deviate: string;
  /** In the order that `law` takes their values, with lists laid end to end. */
  keys: readonly string[];
  defaults?: Record<string, number>;
  /** The keys on which the standard draw depends. */
  shapes?: readonly string[];
  /** Throws a complaint that begins with the key at fault. */
  law(values: readonly number[]): DeviateLaw;
}

const drawNormal = (random: Random) => random.normal();
const drawUniform = (random: Random) => random.uniform();

function lognormal(mean: number, sigma: number): DeviateLaw {
  const offset = (sigma * sigma) / 2;
  return { mean, drawStandard: drawNormal, fromStandard: (z) => mean * Math.exp(sigma * z - offset) };
}

function sigmaOf(errorFactor: number, level: number): number {
  if (!(checkFinite("errorFactor", errorFactor) >= 1)) refuse("errorFactor", "at least 1", errorFactor);
  if (!(checkFraction("level", level) > 0.5)) refuse("level", "above 0.5", level);
  return Math.log(errorFactor) / normalQuantile(level);
}

function byMean([mean, errorFactor, level]: readonly number[]): DeviateLaw {
  return lognormal(checkNonNegative("mean", mean), sigmaOf(errorFactor, level));
}

function byMedian([median, errorFactor, level]: readonly number[]): DeviateLaw {
  const sigma = sigmaOf(errorFactor, level);
  return lognormal(checkNonNegative("median", median) * Math.exp((sigma * sigma) / 2), sigma);
}

function byLogarithm([mu, sigma]: readonly number[]): DeviateLaw {
  return lognormal(Math.exp(checkFinite("mu", mu) + checkNonNegative("sigma", sigma) ** 2 / 2), sigma);
}

function normal([mean, sd]: readonly number[]): DeviateLaw {
  checkNonNegative("sd", sd);
  return { mean: checkFinite("mean", mean), drawStandard: drawNormal, fromStandard: (z) => mean + sd * z };
}

function uniform([lower, upper]: readonly number[]): DeviateLaw {
  if (checkFinite("upper", upper) < checkFinite("lower", lower)) refuse("upper", `at least lower, ${lower}`, upper);
  return { mean: (lower + upper) / 2, drawStandard: drawUniform, fromStandard: (u) => lower + u * (upper - lower) };
}

function gamma([shape, scale]: readonly number[]): DeviateLaw {
  const standard = new GammaLaw(checkPositive("shape", shape), 1);
  const mean = shape * checkPositive("scale", scale);
  return { mean, drawStandard: (random) => standard.sample(random), fromStandard: (x) => scale * x };
}

function beta([a, b]: readonly number[]): DeviateLaw {
  // A gamma of a small shape underflows, so each is drawn as the logarithm of one of shape + 1, shrunk.
  const [logFirst, logSecond] = [checkPositive("alpha", a), checkPositive("beta", b)].map((shape) => {
    const law = new GammaLaw(shape + 1, 1);
    return (random: Random) => Math.log(law.sample(random)) - random.exponential() / shape;
  });
  return {
    mean: a / (a + b),
    drawStandard: (random) => logSecond(random) - logFirst(random),
    fromStandard: (logOdds) => 1 / (1 + Math.exp(logOdds)),
  };
}

function histogram(values: readonly number[]): DeviateLaw {
  const bins = values.length >> 1;
  const [edges, weights] = [values.slice(0, bins + 1), values.slice(bins + 1)];
  let [total, moment] = [0, 0];
  weights.forEach((weight, bin) => {
    const [lower, upper] = [checkFinite("edges", edges[bin]), checkFinite("edges", edges[bin + 1])];
    if (upper <= lower) refuse("edges", `rising, and so above ${lower}`, upper);
    total += checkNonNegative("weights", weight);
    moment += (weight * (lower + upper)) / 2;
  });
  if (total === 0) refuse("weights", "above 0 in all", total);
  const fromStandard = (u: number) => {
    let [bin, rest] = [0, u * total];
    while (bin < bins - 1 && rest > weights[bin]) rest -= weights[bin++];
    return edges[bin] + Math.min(1, rest / weights[bin]) * (edges[bin + 1] - edges[bin]);
  };
  return { mean: moment / total, drawStandard: drawUniform, fromStandard };
}

export const DEVIATE_FORMS: readonly DeviateForm[] = [
  { deviate: "lognormal", keys: ["mean", "errorFactor", "level"], defaults: { level: 0.95 }, law: byMean },
  { deviate: "lognormal", keys: ["median", "errorFactor", "level"], defaults: { level: 0.95 }, law: byMedian },
  { deviate: "lognormal", keys: ["mu", "sigma"], law: byLogarithm },
  { deviate: "normal", keys: ["mean", "sd"], law: normal },
  { deviate: "uniform", keys: ["lower", "upper"], law: uniform },
  { deviate: "gamma", keys: ["shape", "scale"], shapes: ["shape"], law: gamma },
  { deviate: "beta", keys: ["alpha", "beta"], shapes: ["alpha", "beta"], law: beta },
  { deviate: "histogram", keys: ["edges", "weights"], law: histogram },
];

export const DEVIATE_NAMES: readonly string[] = [...new Set(DEVIATE_FORMS.map(({ deviate }) => deviate))];
