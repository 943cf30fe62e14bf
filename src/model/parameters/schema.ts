import * as v from "valibot";
import { DEVIATE_FORMS } from "./deviates.js";
import { OPERATION_NAMES } from "./operations.js";
import { isExpression } from "./types.js";

// These forms are for editors, by way of the JSON Schema. `check.ts` checks expressions, with sharper messages.
const term: v.GenericSchema = v.lazy(() => termForms);
const expression: v.GenericSchema = v.lazy(() => expressionForms);
const termForms = v.union([v.number(), expression]);
const definition = v.union([
  term,
  v.strictObject({
    deviate: v.literal("joint"),
    estimates: v.record(v.string(), v.number()),
    samples: v.array(v.array(v.number())),
  }),
]);
const expressionForms = v.union([
  v.strictObject({ parameter: v.string(), part: v.optional(v.string()), is: v.optional(definition) }),
  v.strictObject({ op: v.picklist(OPERATION_NAMES), of: v.optional(v.array(term)) }),
  ...DEVIATE_FORMS.map(({ deviate, keys, defaults = {} }) => {
    const argument = deviate === "histogram" ? v.array(term) : term;
    const entries = keys.map((key) => [key, key in defaults ? v.optional(argument) : argument]);
    return v.strictObject({ deviate: v.literal(deviate), ...Object.fromEntries(entries) });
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
