import { refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { withReport } from "../display/displayable.js";
import { type Block, failureOf } from "./blocks.js";
import { compileModel } from "./compile.js";
import { describeModel } from "./describe.js";
import { checkShape } from "./shape.js";
import type { Gate, Model } from "./types.js";

/** A model as it is written in code: with a fault tree (`failsWhen`) or a block diagram (`worksWhen`). */
export type SystemDescription = Omit<Model, "format" | "failsWhen"> & { format?: 1 } & (
    | { failsWhen: Gate; worksWhen?: undefined }
    | { worksWhen: Block; failsWhen?: undefined }
  );

/**
 * Checks a description and returns the model: plain data, ready to measure or to save as JSON.
 *
 * @example
 * const pair = system({
 *   components: [{ name: "pump", count: 2, life: weibull({ shape: 2, scale: 1000 }), repair: exponential({ mean: 8 }) }],
 *   failsWhen: and(["pump"]),
 *   crews: { count: 1 },
 * });
 */
export function system(description: SystemDescription): Model {
  if (typeof description !== "object" || description === null) refuse("a system", "an object", description);
  const { format = 1, worksWhen, ...rest } = description;
  if (worksWhen === undefined) return checkedModel({ format, ...rest });
  if (rest.failsWhen !== undefined) throw new InputError("a system takes failsWhen or worksWhen, not both");
  const { components } = checkShape({ format, ...rest, failsWhen: { gate: "or", of: ["any"] } });
  const failsWhen = failureOf(worksWhen, components);
  try {
    return checkedModel({ format, ...rest, failsWhen });
  } catch (error) {
    // The tree mirrors the diagram, so only the first step of a path differs.
    if (error instanceof InputError) error.message = error.message.replace(/^failsWhen/, "worksWhen");
    throw error;
  }
}

/** A checked copy of anything that claims to be a model, which displays in a notebook. */
export function checkedModel(input: unknown): Model {
  return withReport(JSON.parse(JSON.stringify(compileModel(input).source)), describeModel);
}
