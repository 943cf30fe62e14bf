import type { Job } from "../../core/job.js";
import type { Uncertainty } from "../results.js";
import type { Draws } from "./draws.js";

/** These many tell a share to about 0.02. */
const MOST_DRAWS = 2000;
/** The first draws set the edges of the bins. */
const DRAWS_FOR_EDGES = 160;
const MOST_BINS = 16;
const LEAST_SHARE = 0.005;
/** A share must stand this many standard errors above nothing, as there may be thousands of parameters. */
const SIGNIFICANCE = 4;

/**
 * The share of the spread that each parameter explains alone, the largest first: the first-order Sobol' index of the
 * measure's rank. Ranks keep a few huge values from deciding it. The draws are made again, as that is cheaper than to
 * send them here, and each parameter's are sorted into bins, between which the variance is taken.
 */
export async function sourcesOf(
  draws: Draws,
  values: readonly number[],
  noise: number,
  job: Job,
): Promise<Uncertainty["sources"]> {
  const { parameters } = draws;
  const ranks = centredRanks(values.slice(0, MOST_DRAWS));
  const binCount = Math.min(MOST_BINS, 2 ** Math.max(1, Math.round(Math.log2(Math.sqrt(ranks.length) / 2))));
  const bins = edgesOf(draws, binCount).map((edges) => ({
    edges,
    sums: new Float64Array(binCount),
    counts: new Int32Array(binCount),
  }));
  for (let draw = 0; draw < ranks.length; draw++) {
    if (job.needsBreath) await job.breathe();
    draws.moveTo(draw);
    for (let i = 0; i < bins.length; i++) {
      const { edges, sums, counts } = bins[i];
      const value = parameters.deviate(i);
      let bin = 0;
      for (let step = binCount >> 1; step > 0; step >>= 1) bin += step * +(value > edges[bin + step - 1]);
      sums[bin] += ranks[draw];
      counts[bin]++;
    }
  }
  const total = ranks.reduce((sum, rank) => sum + rank * rank, 0);
  const sources = bins.flatMap(({ sums, counts }, i) => {
    const between = sums.reduce((sum, part, bin) => sum + (counts[bin] > 0 ? part ** 2 / counts[bin] : 0), 0);
    const freedom = counts.filter((count) => count > 0).length - 1;
    // Even an idle parameter's bins differ by chance.
    const byChance = (total - between) / (ranks.length - freedom - 1);
    const explained = between - freedom * byChance;
    const isReal = explained > Math.max(LEAST_SHARE * total, SIGNIFICANCE * Math.sqrt(2 * freedom) * byChance);
    return isReal ? [{ parameter: parameters.names[i], share: Math.min(1, explained / total / (1 - noise)) }] : [];
  });
  return sources.sort((a, b) => b.share - a.share);
}

/** For each parameter, the values that part its draws into bins of about equal size. */
function edgesOf(draws: Draws, binCount: number): Float64Array[] {
  const samples = draws.parameters.names.map(() => new Float64Array(DRAWS_FOR_EDGES));
  for (let draw = 0; draw < DRAWS_FOR_EDGES; draw++) {
    draws.moveTo(draw);
    for (let i = 0; i < samples.length; i++) samples[i][draw] = draws.parameters.deviate(i);
  }
  return samples.map((sample) => {
    sample.sort();
    return Float64Array.from(
      { length: binCount - 1 },
      (_, i) => sample[Math.floor(((i + 1) * sample.length) / binCount)],
    );
  });
}

/** Equal values share the mean of their ranks. */
function centredRanks(values: readonly number[]): Float64Array {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b] || 0);
  const ranks = new Float64Array(values.length);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let i = start; i < end; i++) ranks[order[i]] = (start + end - values.length) / 2;
  }
  return ranks;
}
