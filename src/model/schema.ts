import * as v from "valibot";
import { MAX_UNITS } from "./limits.js";

// A message is what a value "must be", or for an unknown key the keys allowed. `checkShape` adds the path and the value.
const finite = v.pipe(v.number("a number"), v.finite("finite"));
const positive = v.pipe(finite, v.gtValue(0, "positive"));
const nonNegative = v.pipe(finite, v.minValue(0, "zero or more"));
const share = v.pipe(finite, v.minValue(0, "from 0 to 1"), v.maxValue(1, "from 0 to 1"));
const count = v.pipe(v.number("a number"), v.integer("a whole number"), v.minValue(1, "at least 1"));
const flag = v.optional(v.boolean("true or false"));
const text = v.string("text");
const name = v.pipe(text, v.minLength(1, "a name"));
const choice = <const Choices extends string[]>(...choices: Choices) =>
  v.picklist(choices, `one of ${choices.join(", ")}`);
const list = <Item extends v.GenericSchema>(item: Item) =>
  v.pipe(v.array(item, "a list"), v.minLength(1, "a list of at least one"));
const object = <const Entries extends v.ObjectEntries>(entries: Entries) =>
  v.strictObject(entries, (issue) => (issue.expected === "never" ? Object.keys(entries).join(", ") : "an object"));

const distribution = v.variant(
  "family",
  [
    object({ family: v.literal("exponential"), rate: v.optional(positive), mean: v.optional(positive) }),
    object({ family: v.literal("weibull"), shape: positive, scale: positive }),
    object({ family: v.literal("gamma"), shape: positive, scale: positive }),
    object({ family: v.literal("lognormal"), mu: finite, sigma: positive }),
    object({ family: v.literal("fixed"), value: positive }),
  ],
  (issue) => (issue.path ? "one of exponential, weibull, gamma, lognormal, fixed" : "a distribution"),
);

const component = object({
  name,
  count: v.optional(v.pipe(count, v.maxValue(MAX_UNITS, `at most ${MAX_UNITS}`))),
  life: v.optional(distribution),
  probability: v.optional(share),
  repair: v.optional(distribution),
  improvement: v.optional(share),
  age: v.optional(nonNegative),
  active: v.optional(count),
  dormancy: v.optional(nonNegative),
  switchover: v.optional(distribution),
  coverage: v.optional(share),
  load: v.optional(object({ on: choice("precedingRun", "groupFailures"), factors: list(nonNegative), circular: flag })),
});

// The JSON Schema is made with no value at hand, and needs both forms. Validation picks one, for a sharper message.
const gateInput: v.GenericSchema = v.lazy((value) =>
  value === undefined ? nameOrGate : typeof value === "string" ? name : gate,
);
const of = list(gateInput);

const gate = v.variant(
  "gate",
  [
    object({ gate: choice("and", "or", "not", "xor"), of }),
    object({ gate: v.literal("atLeast"), k: count, of }),
    object({ gate: v.literal("consecutive"), k: count, circular: flag, strict: flag, of }),
    object({ gate: v.literal("window"), k: count, width: count, circular: flag, of }),
  ],
  (issue) => (issue.path ? "one of and, or, atLeast, consecutive, window, not, xor" : "a gate"),
);

const nameOrGate = v.union([name, gate], "a name or a gate");

/** The shape of a model. What depends on several fields at once is checked after it. */
export const modelSchema = object({
  $schema: v.optional(text),
  format: v.literal(1, "1, the only format that this version of Meantime reads"),
  name: v.optional(text),
  description: v.optional(text),
  components: list(component),
  failsWhen: gate,
  gates: v.optional(v.record(name, gate, "an object")),
  crews: v.optional(object({ count: v.optional(count), order: v.optional(choice("fifo", "listed", "risk")) })),
  whileDown: v.optional(choice("continue", "suspend")),
});

export const sharedSchemas = { distribution, gate };
