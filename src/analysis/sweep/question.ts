import * as v from "valibot";
import { checkOptionNames } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { checked } from "../../execution/checked.js";
import { decode, encode } from "../../execution/encoding.js";
import type { Craft } from "../../execution/orders.js";
import type { Interval } from "../../math/interval.js";
import type { Model } from "../../model/types.js";
import { estimate } from "../estimate.js";
import type { SimulationOptions } from "../options.js";
import type { Estimate, Provenance } from "../results.js";
import { optionNamesOf, type Request, SWEEP_MEASURES } from "./measures.js";
import { failedOutcome, type Outcome, outcomeSchema } from "./outcome.js";

const SPREAD_COLUMNS = ["mean", "p05", "p50", "p95"] as const;

/** All that decides a row's result. As text, it is what travels to a thread and what a store's key is made of. */
interface Question extends Request {
  seed: number;
  model: unknown;
}

export interface Finding {
  outcome: Outcome;
  /** False after a fault that is not the question's, such as a lack of memory: it may go better next time. */
  isFinal: boolean;
}

export function writeQuestion({ measure, options, seed, model }: Question): string {
  return encode({ measure, options, seed, model });
}

/** Rejects only when the signal is aborted. */
export async function answerQuestion(
  text: string,
  running: Pick<SimulationOptions, "threads"> & { signal: AbortSignal },
): Promise<Finding> {
  const { measure, options, seed, model } = decode(text) as Question;
  const settings = { seed, onProgress() {}, ...options, ...running };
  try {
    const outcome =
      measure === "fit" ? await fitted(model, settings) : outcomeOf(await estimate(model, measure, settings));
    return { outcome, isFinal: true };
  } catch (error) {
    running.signal.throwIfAborted();
    return { outcome: outcomeOfError(error), isFinal: error instanceof InputError };
  }
}

function outcomeOf(found: Interval & Omit<Provenance, "reason"> & Pick<Estimate, "uncertainty">): Outcome {
  const { value, lower, upper, uncertainty, method, converged, seed, events, warnings } = found;
  const spread =
    uncertainty && Object.fromEntries(SPREAD_COLUMNS.map((name) => [`uncertainty.${name}`, uncertainty[name]]));
  const warning = warnings.join(" ") || null;
  return { value, lower, upper, ...spread, method, converged, seed, events, warning, error: null };
}

async function fitted(model: unknown, settings: SimulationOptions): Promise<Outcome> {
  const { fitLifetime } = await import("../fit-lifetime.js");
  const found = await fitLifetime(model as Model, settings);
  const details = Object.entries({ ...found.distribution, count: found.count });
  return {
    ...outcomeOf({ ...found, ...found.fits[0].meanLife, method: found.method as Provenance["method"] }),
    ...Object.fromEntries(details.map(([name, value]) => [`fit.${name}`, value])),
  };
}

export function outcomeOfError(error: unknown): Outcome {
  return failedOutcome(error instanceof InputError ? error.message : String(error));
}

function checkQuestion(text: unknown): void {
  const schema = v.strictObject({
    measure: v.picklist(SWEEP_MEASURES),
    options: v.unknown(),
    seed: v.number(),
    model: v.unknown(),
  });
  const { measure, options } = checked("a job's point", schema, decode(checked("a job's point", v.string(), text)));
  checkOptionNames("a job's point", options, optionNamesOf(measure));
}

/** Whole points, pilots included, each on one thread. */
export const craft: Craft<string, Finding> = {
  name: "points",
  url: import.meta.url,
  prepare: () => (text, job) => answerQuestion(text, { signal: job.signal, threads: 1 }),
  loadChecks: async () => ({
    checkOrder: ({ items }) => items.forEach(checkQuestion),
    checkResult: (result) =>
      checked("a worker's row", v.object({ outcome: outcomeSchema, isFinal: v.boolean() }), result),
  }),
};
