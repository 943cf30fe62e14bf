import { type Job, runJob } from "../../core/job.js";
import { formatCount, formatPercent } from "../../display/numbers.js";
import { encode } from "../../execution/encoding.js";
import type { Work } from "../../execution/orders.js";
import { type PlacementOptions, spread } from "../../execution/spread.js";
import type { CompiledModel } from "../../model/compile.js";
import { baseOf } from "../complement.js";
import { type MeasureOptions, questionOptionNamesOf } from "../options.js";
import type { Estimate, Uncertainty } from "../results.js";
import { craft, type DrawBatch, type DrawRange, DrawRunner, type DrawTask, emptyBatch, mergeBatch } from "./batch.js";
import { DRAWS_IN_STREAM, Draws } from "./draws.js";
import { sourcesOf } from "./sources.js";
import { momentsOf, percentilesOf, withoutNoise } from "./statistics.js";

const FEWEST_DRAWS = 2;
const FEWEST_SOUND_DRAWS = 100;
/** Past this share of the variance, what is left once the noise is taken out is itself unsure. */
const MOST_NOISE = 0.5;
/** About how long a batch should take. Its size has no bearing on the result. */
const BATCH_SECONDS = 0.005;
const NOTHING_UNCERTAIN = "The model has no uncertain parameter, so the spread is nil.";

/** An estimate, which has every parameter at its mean, with the spread of its measure over `count` draws of them. */
export async function withUncertainty(
  estimate: Estimate,
  model: CompiledModel | undefined,
  count: number,
  options: MeasureOptions & { seed: number },
  job: Job,
): Promise<Estimate> {
  if (!model?.parameters?.names.length) {
    const uncertainty = { ...summaryOf([estimate.value], [0], false), draws: 0, sources: [] };
    return { ...estimate, warnings: [...estimate.warnings, NOTHING_UNCERTAIN], uncertainty };
  }
  const task = taskFor(estimate, model, options);
  const found = await drawAll(task, count, job, options);
  const draws = found.values.length;
  const result = { ...estimate, seed: task.seed, events: estimate.events + found.events };
  const doubts =
    draws < count ? [`The time limit came after ${formatCount(draws)} of ${formatCount(count)} draws.`] : [];
  if (draws < FEWEST_DRAWS) return { ...result, converged: false, warnings: [...estimate.warnings, ...doubts] };

  const summary = summaryOf(found.values, found.errors, task.measure !== estimate.measure);
  const isDrowned = summary.noise > MOST_NOISE;
  const sources = isDrowned ? [] : await sourcesOf(new Draws(task.model, task.seed), found.values, summary.noise, job);
  if (found.doubtful > 0) doubts.push(`${share(found.doubtful, draws)} did not converge.`);
  if (isDrowned) {
    doubts.push(
      `Simulation noise makes up ${formatPercent(summary.noise)} of the variance between draws, so the percentiles are unsure. Ask for a finer precision.`,
    );
  }
  return {
    ...result,
    converged: estimate.converged && doubts.length === 0,
    warnings: [...estimate.warnings, ...doubts, ...remarksOn(found, estimate)],
    uncertainty: { ...summary, sources },
  };
}

/** Draws find the smaller of a chance and its complement, since that is where the digits are. */
function taskFor(estimate: Estimate, model: CompiledModel, options: MeasureOptions & { seed: number }): DrawTask {
  const measure = estimate.value > 0.5 ? baseOf(estimate.measure) : estimate.measure;
  const own = Object.entries(options).filter(([name]) => questionOptionNamesOf(measure).includes(name));
  // What the exact solvers could not do once, they need not try at every draw.
  const isSimulated = estimate.method !== "exact" && (options.method ?? "auto") === "auto";
  const method = isSimulated ? "simulation" : options.method;
  return { model: model.written, measure, options: { ...Object.fromEntries(own), method }, seed: options.seed };
}

async function drawAll(task: DrawTask, count: number, job: Job, placement: PlacementOptions): Promise<DrawBatch> {
  const total = emptyBatch();
  const runner = new DrawRunner(task);
  const began = job.seconds;
  function* ranges(): Generator<DrawRange> {
    for (let first = 0, size = 1; first < count; first += size) {
      const fitting = Math.floor((BATCH_SECONDS * total.values.length) / (job.seconds - began)) || 1;
      size = Math.min(fitting, DRAWS_IN_STREAM - (first % DRAWS_IN_STREAM), count - first);
      yield [first, size];
    }
  }
  const report = () =>
    job.report(() => ({ fraction: total.values.length / count, detail: `${total.values.length} of ${count} draws` }));
  const work: Work<DrawRange, DrawRange, DrawBatch> = {
    craft,
    shared: () => encode(task),
    pieces: ranges(),
    itemOf: (range) => range,
    doHere: (range, signal) => runJob("draws", { signal, onProgress() {} }, (own) => runner.run(range, own)),
    keepsOrder: true,
    whileWaiting: report,
  };
  for await (const [, batch] of spread(work, job, placement)) mergeBatch(total, batch);
  return total;
}

function summaryOf(found: number[], errors: number[], isFlipped: boolean): Omit<Uncertainty, "sources"> {
  const { mean, variance } = momentsOf(found);
  const { values, noise } = withoutNoise(found, errors);
  const flip = (value: number) => (isFlipped ? Math.max(0, 1 - value) : value);
  const percentiles = percentilesOf(values).map(flip);
  if (isFlipped) percentiles.reverse();
  const [p05, p50, p95] = [5, 50, 95].map((percent) => percentiles[percent]);
  const standardError = Math.sqrt(variance / found.length);
  return { draws: found.length, mean: flip(mean), standardError, p05, p50, p95, noise, percentiles };
}

function remarksOn({ values: { length }, outOfRange, warning }: DrawBatch, estimate: Estimate): string[] {
  return [
    warning !== null && !estimate.warnings.includes(warning) && `At some draws: ${warning}`,
    outOfRange > 0 &&
      `${share(outOfRange, length)} put a probability or a rate out of its range, and it was moved to its bound.`,
    length < FEWEST_SOUND_DRAWS &&
      `With fewer than ${FEWEST_SOUND_DRAWS} draws, the 5th and 95th percentiles are rough.`,
  ].filter((remark) => remark !== false);
}

const share = (part: number, draws: number) => `${formatCount(part)} of ${formatCount(draws)} draws`;
