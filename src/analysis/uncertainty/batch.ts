import { MethodError, reworded } from "../../core/errors.js";
import type { Job } from "../../core/job.js";
import type { Chance } from "../../exact/chances.js";
import { drawnTree } from "../../exact/drawn-tree.js";
import { decode } from "../../execution/encoding.js";
import type { Craft } from "../../execution/orders.js";
import { Random } from "../../math/random.js";
import { compileModel } from "../../model/compile.js";
import type { Model } from "../../model/types.js";
import { answerMeasure } from "../answer-measure.js";
import { baseOf, isComplement } from "../complement.js";
import { type MeasureOptions, requestOf, runSettingsOf } from "../options.js";
import type { MeasureName } from "../results.js";
import { Draws } from "./draws.js";

/** All that decides the measure at each draw. */
export interface DrawTask {
  /** With its expressions. */
  model: Model;
  measure: MeasureName;
  options: MeasureOptions;
  seed: number;
}

export type DrawRange = [first: number, count: number];

/** The measure at some draws in a row. */
export interface DrawBatch {
  values: number[];
  /** The standard errors of those that were simulated, and otherwise 0. */
  errors: number[];
  events: number;
  /** How many did not converge. */
  doubtful: number;
  outOfRange: number;
  /** The first that any draw gave. */
  warning: string | null;
}

export const emptyBatch = (): DrawBatch => ({
  values: [],
  errors: [],
  events: 0,
  doubtful: 0,
  outOfRange: 0,
  warning: null,
});

export function mergeBatch(total: DrawBatch, batch: DrawBatch): void {
  total.values.push(...batch.values);
  total.errors.push(...batch.errors);
  total.events += batch.events;
  total.doubtful += batch.doubtful;
  total.outOfRange += batch.outOfRange;
  total.warning ??= batch.warning;
}

/** Finds the measure at each draw. It is kept for a whole task, so that a tree's diagram is built once. */
export class DrawRunner {
  private readonly draws: Draws;
  private readonly request;
  private tree: Promise<(() => Chance) | undefined> | undefined;

  constructor(private readonly task: DrawTask) {
    const { model, measure, options, seed } = task;
    this.draws = new Draws(model, seed);
    this.request = requestOf(baseOf(measure), options.time === undefined ? undefined : [options.time], options);
  }

  async run([first, count]: DrawRange, job: Job): Promise<DrawBatch> {
    const batch = emptyBatch();
    const side = isComplement(this.task.measure) ? "up" : "down";
    this.tree ??= this.buildTree(job);
    const tree = await this.tree.catch((error) => {
      // It may only have been interrupted.
      this.tree = undefined;
      throw error;
    });
    for (let draw = first; draw < first + count; draw++) {
      if (job.needsBreath) await job.breathe();
      try {
        if (this.draws.moveTo(draw)) batch.outOfRange++;
        if (tree) {
          batch.values.push(tree()[side]);
          batch.errors.push(0);
        } else mergeBatch(batch, await this.solveWhole(draw, job));
      } catch (error) {
        throw reworded(error, (cause) => `in draw ${draw + 1} of the parameters: ${cause}`);
      }
    }
    return batch;
  }

  private async buildTree(job: Job) {
    const { request, task, draws } = this;
    if (request.method !== "auto" && request.method !== "exact") return undefined;
    return drawnTree(compileModel(task.model), draws.parameters, { ...request, job });
  }

  private async solveWhole(draw: number, job: Job): Promise<DrawBatch> {
    const { measure, options, seed } = this.task;
    if (options.average && this.draws.parameters.program.timed.length > 0) {
      throw new MethodError("a mean over time of probabilities that change with it needs independent units");
    }
    const model = compileModel(this.draws.parameters.model(options.time));
    const ownSeed = new Random(seed, `simulation/${draw}`).below(2 ** 31);
    const settings = runSettingsOf({ ...options, seed: ownSeed, threads: 1 });
    const { intervals, provenance } = await answerMeasure({ model }, measure, this.request, settings, job);
    const [{ value, lower, upper }] = intervals;
    return {
      values: [value],
      errors: [lower === upper ? 0 : (upper - lower) / (2 * 1.96)],
      events: provenance.events,
      doubtful: provenance.converged ? 0 : 1,
      outOfRange: 0,
      warning: provenance.warnings[0] ?? null,
    };
  }
}

export const craft: Craft<DrawRange, DrawBatch> = {
  name: "draws",
  url: import.meta.url,
  prepare(shared) {
    const runner = new DrawRunner(decode(shared) as DrawTask);
    return (range, job) => runner.run(range, job);
  },
  loadChecks: () => import("./batch-checks.js"),
};
