import { studentQuantile } from "../../math/student.js";
import { isBinomial, type Plan } from "../planning/plan.js";
import { emptySums, type ScoreSums, type Tally } from "./tally.js";

const Z = 1.959963984540054;
/** The squares of smaller scores underflow, so nothing is known of their spread. */
export const LEAST_SCORE = 1e-140;
/** An event with this many expected occurrences is missed in 5% of runs. */
const UNSEEN_EVENTS = 3;

/** What the scores of a run say, and how far they can be trusted. */
export interface Assessment {
  value: number;
  lower: number;
  upper: number;
  /** The interval's half width over the value. */
  precision: number;
  /** The variance of the estimate over its square. */
  relativeVariance: number;
  /** Replications that scored. */
  contributions: number;
  /** How many equal scores would carry as much information: (Σ score)² / Σ score². */
  effectiveSampleSize: number;
  /** The largest score's share of their sum. */
  largestShare: number;
  /** The relative variance of the variance estimate. It is large when a few scores dominate the spread. */
  varianceOfVariance: number;
  /** The share of the estimate that long outages could make up, at a rate too low to have been met. */
  outageShare: number;
}

/** The estimate and its 95% interval, from one of a tally's sums. */
export function assess(plan: Plan, tally: Tally, sums: ScoreSums = tally.scores.at(-1) ?? emptySums()): Assessment {
  const { count, sum, squares, largest } = sums;
  const shape = shapeOf(sums, tally.replications);
  const relativeVariance = relativeVarianceOf(sums, tally);
  const rate = count === 0 ? unseenRate(plan, tally) : rateOf(plan, tally, sums, relativeVariance, shape);
  const isInverse = plan.measure === "mtbf" || (plan.measure === "mttf" && plan.episode.kind !== "life");
  const ceiling = plan.measure === "mtbf" || plan.measure === "mttf" ? Infinity : 1;
  const [value, lower, upper] = isInverse
    ? [1 / rate.value, 1 / rate.upper, 1 / rate.lower]
    : [rate.value, rate.lower, rate.upper].map((x) => Math.min(x, ceiling));
  return {
    value,
    lower,
    upper,
    precision: count === 0 ? Infinity : (upper - lower) / (2 * value),
    relativeVariance,
    contributions: count,
    effectiveSampleSize: largest < LEAST_SCORE ? 0 : (sum * sum) / squares,
    largestShare: count === 0 ? 0 : largest / sum,
    varianceOfVariance: shape.varianceOfVariance,
    outageShare: plan.longOutage ? (UNSEEN_EVENTS * plan.longOutage) / sum : 0,
  };
}

type Rate = Pick<Assessment, "value" | "lower" | "upper">;
type Shape = { skewOfMean: number; varianceOfVariance: number };

/** Score over length. */
function rateOf(plan: Plan, tally: Tally, sums: ScoreSums, relativeVariance: number, shape: Shape): Rate {
  const { replications } = tally;
  if (isBinomial(plan)) return proportion(sums.count, replications);
  const value = sums.sum / tally.length;
  if (relativeVariance === Infinity) return { value, lower: 0, upper: Infinity };
  // An uncertain variance costs degrees of freedom, and skewed scores lengthen the interval on their long side.
  const t = studentQuantile(0.975, Math.min(replications - 1, 2 / shape.varianceOfVariance));
  const lean = (shape.skewOfMean * (2 * Z * Z + 1)) / 6;
  // A run tends to stop when its variance happens to look small, so that is raised by its own standard error.
  const error = value * Math.sqrt(relativeVariance * (1 + Math.sqrt(shape.varianceOfVariance)));
  return {
    value,
    lower: Math.max(0, value - (t + Math.max(0, -lean)) * error),
    upper: value + (t + Math.max(0, lean)) * error,
  };
}

/** Wilson's interval, with the correction for continuity. */
function proportion(count: number, trials: number): Rate {
  const limit = (shifted: number, sign: number): number =>
    (shifted + (Z * Z) / 2 + sign * Z * Math.sqrt((shifted * (trials - shifted)) / trials + (Z * Z) / 4)) /
    (trials + Z * Z);
  return { value: count / trials, lower: limit(count - 0.5, -1), upper: count === trials ? 1 : limit(count + 0.5, 1) };
}

/** With nothing scored, there is a bound only if each replication held a natural path that could score at most 1. */
function unseenRate({ sampler, episode, measure }: Plan, { replications, length }: Tally): Rate {
  const isNatural = ["crude", "restart"].includes(sampler.name);
  const scoresOnce = episode.kind === "mission" || (episode.kind === "cycle" && measure === "mttf");
  const chance = -Math.expm1(Math.log(0.05) / replications);
  const hasBound = isNatural && scoresOnce && replications > 0;
  return {
    value: 0,
    lower: 0,
    upper: hasBound ? (episode.kind === "mission" ? chance : (chance * replications) / length) : Infinity,
  };
}

function relativeVarianceOf({ sum, squares, largest, timesLength }: ScoreSums, tally: Tally): number {
  const { replications, length, lengthSquares } = tally;
  if (largest < LEAST_SCORE || replications < 2) return Infinity;
  const spread = squares / sum ** 2 - (2 * timesLength) / (sum * length) + lengthSquares / length ** 2;
  // Equal scores do not prove that there is no other kind: one more replication might have differed.
  return (Math.max(0, spread) * replications) / (replications - 1) + 1 / replications ** 2;
}

function shapeOf({ sum, squares, cubes, fourths }: ScoreSums, replications: number): Shape {
  const mean = sum / replications;
  const second = squares - sum * mean;
  // Central moments of nearly equal scores are lost to rounding, and matter little.
  if (!(second > 1e-5 * squares && fourths > 0)) return { skewOfMean: 0, varianceOfVariance: 0 };
  const third = cubes - mean * (3 * squares - 2 * sum * mean);
  const fourth = fourths - mean * (4 * cubes - mean * (6 * squares - 3 * sum * mean));
  return {
    skewOfMean: third / second ** 1.5,
    varianceOfVariance: Math.max(0, fourth / second ** 2 - 1 / replications),
  };
}
