import * as v from "valibot";
import { DEVIATE_FORMS } from "./deviates.js";
import { OPERATION_NAMES } from "./operations.js";
import { isExpression } from "./types.js";

const DESCRIPTIONS: Record<string, string> = {
  parameter: "The name of a quantity. In each draw, all its uses get the same value.",
  part: "Which of the estimates of a joint deviate.",
  is: "The parameter's definition, unless that is in the model's parameters.",
  op: "An operation, or time for the time that is asked about.",
  of: "Its arguments.",
  deviate: "The distribution of a number that is not known exactly.",
  estimates: "The numbers that are drawn together, by name, at their values when nothing is drawn.",
  samples: "Equally likely rows, each with a number for every estimate.",
  mean: "The mean.",
  median: "The median.",
  errorFactor: "The quantile at level, over the median.",
  level: "The level of the error factor. Default 0.95.",
  mu: "The mean of the logarithm.",
  sigma: "The standard deviation of the logarithm.",
  sd: "The standard deviation.",
  lower: "The least value.",
  upper: "The greatest value.",
  shape: "The mean is shape × scale.",
  scale: "The mean over the shape.",
  alpha: "The mean is alpha / (alpha + beta).",
  beta: "The second shape.",
  edges: "The ends of the bins, rising: one more than there are weights.",
  weights: "How likely each bin is. A draw is uniform within its bin.",
};

function object(entries: Record<string, v.GenericSchema>, optionalKeys: readonly string[] = []): v.GenericSchema {
  const described = Object.entries(entries).map(([key, schema]) => {
    const entry = v.pipe(schema, v.description(DESCRIPTIONS[key]));
    return [key, optionalKeys.includes(key) ? v.optional(entry) : entry];
  });
  return v.strictObject(Object.fromEntries(described));
}

// These forms are for editors, by way of the JSON Schema. `check.ts` checks expressions, with sharper messages.
const term: v.GenericSchema = v.lazy(() => termForms);
const expression: v.GenericSchema = v.lazy(() => expressionForms);
const termForms = v.union([v.number(), expression]);
const definition = v.union([
  term,
  object({
    deviate: v.literal("joint"),
    estimates: v.record(v.string(), v.number()),
    samples: v.array(v.array(v.number())),
  }),
]);
const expressionForms = v.union([
  object({ parameter: v.string(), part: v.string(), is: definition }, ["part", "is"]),
  object({ op: v.picklist(OPERATION_NAMES), of: v.array(term) }, ["of"]),
  ...DEVIATE_FORMS.map(({ deviate, keys, defaults = {} }) => {
    const entries = keys.map((key) => [key, deviate === "histogram" ? v.array(term) : term]);
    return object({ deviate: v.literal(deviate), ...Object.fromEntries(entries) }, Object.keys(defaults));
  }),
]);

const checkedLater = v.unknown();

/** A number for which an expression may stand. Its range is checked again once it has a value. */
export function orExpression(number: v.GenericSchema): v.GenericSchema {
  const either = v.union([number, expression]);
  return v.lazy((value) => (value === undefined ? either : isExpression(value) ? checkedLater : number));
}

const anyDefinition = v.lazy((value) => (value === undefined ? definition : checkedLater));

export const parametersSchema: v.GenericSchema = v.optional(
  v.pipe(
    v.record(v.string(), anyDefinition, "an object"),
    v.description('Numbers, deviates and arithmetic, by name. { "parameter": NAME } may then stand for a number.'),
  ),
);

/** The parts that the JSON Schema defines once, by name. */
export const expressionParts = { expression: expressionForms, term: termForms, definition };
