import { quote, refuse } from "../core/checks.js";
import { InputError, reworded } from "../core/errors.js";
import { withReport } from "../display/displayable.js";
import { type BlockInput, failureOf } from "./blocks.js";
import { compileModel } from "./compile.js";
import { describeModel } from "./describe.js";
import { or } from "./gates.js";
import type { Uncertain, WithParameters } from "./parameters/types.js";
import { checkShape } from "./shape.js";
import type { Component, Gate, GateInput, Model } from "./types.js";

/**
 * A model as it is written in code: with a fault tree (`failsWhen`) or a block diagram (`worksWhen`).
 * Either may be just the name of one unit, and `failsWhen` that of a gate.
 */
export type SystemDescription = WithParameters<Uncertain<Omit<Model, "format" | "failsWhen" | "gates">>> & {
  format?: 1;
  gates?: Model["gates"];
} & ({ failsWhen: GateInput; worksWhen?: undefined } | { worksWhen: BlockInput; failsWhen?: undefined });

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
  if (worksWhen !== undefined && rest.failsWhen !== undefined) {
    throw new InputError("a system takes failsWhen or worksWhen, not both");
  }
  if (worksWhen === undefined && typeof rest.failsWhen !== "string") return checkedModel({ format, ...rest });
  const key = worksWhen === undefined ? "failsWhen" : "worksWhen";
  const top = worksWhen ?? String(rest.failsWhen);
  const { components } = checkShape({ format, ...rest, failsWhen: or(["any"]) });
  const failsWhen = typeof top === "string" ? gateOfName(key, top, components) : failureOf(top, components);
  try {
    return checkedModel({ format, ...rest, failsWhen });
  } catch (error) {
    // The tree mirrors what was written, so only the start of a path differs.
    const start = typeof top === "string" ? /^failsWhen\.of\[0\]/ : /^failsWhen/;
    throw reworded(error, (message) => message.replace(start, key));
  }
}

function gateOfName(key: "failsWhen" | "worksWhen", name: string, components: readonly Component[]): Gate {
  const { count = 1 } = components.find((component) => component.name === name) ?? {};
  if (count === 1) return or([name]);
  const [all, any] = (key === "failsWhen" ? ["and", "or"] : ["series", "parallel"]).map(
    (join) => `${join}([${quote(name)}])`,
  );
  throw new InputError(`${key} names a group of ${count} units; write ${all} for all of them, or ${any} for any one`);
}

/** A checked copy of anything that claims to be a model, which displays in a notebook. */
export function checkedModel(input: unknown): Model {
  return withReport(JSON.parse(JSON.stringify(compileModel(input).written)), describeModel);
}
