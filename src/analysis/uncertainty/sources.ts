import type { Job } from "../../core/job.js";
import { cholesky, solveLower, solveTransposed } from "../../math/matrix.js";
import { normalQuantile } from "../../math/normal.js";
import { isJoint } from "../../model/parameters/check.js";
import type { Parameters } from "../../model/parameters/parameters.js";
import type { Uncertainty } from "../results.js";
import type { Draws } from "./draws.js";
import { centredRanks } from "./statistics.js";

/** These many tell a share to about 0.02. */
const MOST_DRAWS = 2000;
/** With thousands of parameters, fewer draws are kept. */
const MOST_NUMBERS = 2e7;
/** The first draws set the edges of the bins. */
const DRAWS_FOR_EDGES = 160;
const MOST_BINS = 16;
const LEAST_SHARE = 0.005;
/** A share must stand this many standard errors above nothing, as there may be thousands of parameters. */
const SIGNIFICANCE = 4;

/**
 * The share of the spread that each parameter explains alone, the largest first: the first-order Sobol' index of the
 * measure's rank. Ranks keep a few huge values from deciding it. The draws are made again, which is cheaper than to
 * send them here.
 */
export async function sourcesOf(
  draws: Draws,
  values: readonly number[],
  noise: number,
  job: Job,
): Promise<Uncertainty["sources"]> {
  const { parameters } = draws;
  const ranks = centredRanks(values.slice(0, Math.min(MOST_DRAWS, MOST_NUMBERS / parameters.names.length)));
  const columns = parameters.names.map(() => new Float64Array(ranks.length));
  for (let draw = 0; draw < ranks.length; draw++) {
    if (job.needsBreath) await job.breathe();
    draws.moveTo(draw);
    for (let i = 0; i < columns.length; i++) columns[i][draw] = parameters.deviate(i);
  }
  const sources = [...byParameter(parameters, columns)].map(([parameter, parts]) => {
    const share = shareOf(
      parts.length === 1 ? parts[0] : bestBlend(parts, ranks),
      ranks,
      parts.length > 1 ? 2 * parts.length - 1 : 0,
    );
    return { parameter, share: Math.min(1, share / (1 - noise)) };
  });
  return sources.filter(({ share }) => share > 0).sort((a, b) => b.share - a.share);
}

/** The parts of a joint deviate move together, so they count as one parameter. */
function byParameter({ names, definitions }: Parameters, columns: Float64Array[]): Map<string, Float64Array[]> {
  const wholes = new Map(
    [...definitions].flatMap(([name, { expression }]) =>
      isJoint(expression) ? Object.keys(expression.estimates).map((part) => [`${name}.${part}`, name]) : [],
    ),
  );
  const grouped = new Map<string, Float64Array[]>();
  for (const [i, name] of names.entries()) {
    const whole = wholes.get(name) ?? name;
    grouped.set(whole, [...(grouped.get(whole) ?? []), columns[i]]);
  }
  return grouped;
}

/** The weighted sum that best predicts the measure's rank, of the parts' ranks and their normal scores. */
function bestBlend(parts: Float64Array[], ranks: Float64Array): Float64Array {
  const { length } = ranks;
  const inputs = parts
    .map(centredRanks)
    .flatMap((own) => [own, own.map((rank) => length * normalQuantile(0.5 + rank / length))]);
  const products = inputs.map((row) => inputs.map((column) => innerProduct(row, column)));
  // The shift allows for parts that decide each other, as a mixture's weights do.
  const lower = cholesky(products, 1e-9 * length ** 3);
  if (!lower) return inputs[0];
  const weights = solveTransposed(
    lower,
    solveLower(
      lower,
      inputs.map((input) => innerProduct(input, ranks)),
    ),
  );
  return ranks.map((_, draw) => weights.reduce((sum, weight, i) => sum + weight * inputs[i][draw], 0));
}

/** The variance of the ranks between bins of the input, over their whole variance. 0 if chance could explain it. */
function shareOf(input: Float64Array, ranks: Float64Array, fittedWeights: number): number {
  const binCount = Math.min(MOST_BINS, 2 ** Math.max(1, Math.round(Math.log2(Math.sqrt(ranks.length) / 2))));
  const sorted = input.slice(0, DRAWS_FOR_EDGES).sort();
  const edges = new Float64Array(binCount).map((_, bin) => sorted[Math.floor((bin * sorted.length) / binCount)]);
  const [sums, counts] = [new Float64Array(binCount), new Float64Array(binCount)];
  for (let draw = 0; draw < ranks.length; draw++) {
    let bin = 0;
    for (let step = binCount >> 1; step > 0; step >>= 1) bin += step * +(input[draw] >= edges[bin + step]);
    sums[bin] += ranks[draw];
    counts[bin]++;
  }
  const total = innerProduct(ranks, ranks);
  const between = sums.reduce((sum, part, bin) => sum + (counts[bin] > 0 ? part ** 2 / counts[bin] : 0), 0);
  const freedom = counts.filter((count) => count > 0).length - 1 + fittedWeights;
  if (ranks.length <= freedom + 1) return 0;
  // Even an idle parameter's bins differ by chance.
  const byChance = (total - between) / (ranks.length - freedom - 1);
  const explained = between - freedom * byChance;
  const isReal = explained > Math.max(LEAST_SHARE * total, SIGNIFICANCE * Math.sqrt(2 * freedom) * byChance);
  return isReal ? explained / total : 0;
}

function innerProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
