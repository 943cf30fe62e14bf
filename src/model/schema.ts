import * as v from "valibot";
import { DEFINITIONS } from "../distributions/table.js";
import { GATE_RULES, type GateKey } from "./gate-rules.js";
import { MAX_UNITS } from "./limits.js";
import { expressionParts, orExpression, parametersSchema } from "./parameters/schema.js";
import { isExpression } from "./parameters/types.js";

// A message is what a value "must be", or for an unknown key the keys allowed. `checkShape` adds the path and the value.
const number = v.pipe(v.number("a number"), v.finite("finite"));
const finite = orExpression(number);
const positive = orExpression(v.pipe(number, v.gtValue(0, "positive")));
const nonNegative = orExpression(v.pipe(number, v.minValue(0, "zero or more")));
const share = orExpression(v.pipe(number, v.minValue(0, "from 0 to 1"), v.maxValue(1, "from 0 to 1")));
const count = v.pipe(v.number("a number"), v.integer("a whole number"), v.minValue(1, "at least 1"));
const flag = v.boolean("true or false");
const text = v.string("text");
const name = v.pipe(text, v.minLength(1, "a name"));
const choice = <const Choices extends string[]>(...choices: Choices) =>
  v.picklist(choices, `one of ${choices.join(", ")}`);
const list = <Item extends v.GenericSchema>(item: Item) =>
  v.pipe(v.array(item, "a list"), v.minLength(1, "a list of at least one"));
const object = <const Entries extends v.ObjectEntries>(entries: Entries) =>
  v.strictObject(entries, (issue) => (issue.expected === "never" ? Object.keys(entries).join(", ") : "an object"));

/** What editors show for a key, by way of the JSON Schema. */
const about = <Schema extends v.GenericSchema>(description: string, schema: Schema) =>
  v.pipe(schema, v.description(description));
const optional = (description: string, schema: v.GenericSchema) => v.optional(about(description, schema));

/** The option that a value names, if any. A variant itself tries each in turn, and words a complaint for each. */
function optionOf(variant: v.GenericSchema & { key: string; options: readonly unknown[] }, value: unknown) {
  const { key, options } = variant;
  const name = (value as Record<string, unknown> | null | undefined)?.[key];
  const named = (options as { entries: Record<string, { literal?: unknown }> }[]).find(
    ({ entries }) => name !== undefined && entries[key].literal === name,
  );
  return (named as v.GenericSchema | undefined) ?? variant;
}

// A lazy schema is written once in the JSON Schema, however often it is used.
const distribution: v.GenericSchema = v.lazy((value) => optionOf(distributions, value));
const parts = list(
  object({
    weight: about("This kind's share of the units.", positive),
    distribution: about("This kind's distribution.", distribution),
  }),
);
const RANGES = { finite, positive, nonNegative, parts };

const distributions = v.variant(
  "family",
  Object.values(DEFINITIONS).map(({ family, description, parameters }) =>
    object({
      family: about(description, v.literal(family)),
      ...Object.fromEntries(
        Object.entries(parameters).map(([key, rule]) => [
          key,
          (rule.isOptional ? optional : about)(rule.description, RANGES[rule.range]),
        ]),
      ),
    }),
  ),
  (issue) => (issue.path ? `one of ${Object.keys(DEFINITIONS).join(", ")}` : "a distribution"),
);

const load = object({
  on: about(
    "Which failed units count: the unbroken run directly before a unit, or all in its group.",
    choice("precedingRun", "groupFailures"),
  ),
  factors: about("The hazard's multiplier with 0, 1, 2 … such failures. The last holds beyond.", list(nonNegative)),
  circular: optional("For precedingRun: the last unit precedes the first.", flag),
});

const replacement = object({
  age: optional("On reaching this operating age. Give this or every.", positive),
  every: optional("At each multiple of this time, if the unit is up.", positive),
  takes: optional("How long the unit is down for it. It needs no crew. Default: it is never down.", distribution),
});

const component = object({
  name: about("The group's name. Its units are name[1], name[2] and so on.", name),
  count: optional("Like units in the group. Default 1.", v.pipe(count, v.maxValue(MAX_UNITS, `at most ${MAX_UNITS}`))),
  life: optional("Time to failure of a new unit. Give this or probability.", distribution),
  probability: optional("The chance of being failed from the start and for ever, for static trees.", share),
  repair: optional("Time to repair. Default: never repaired.", distribution),
  improvement: optional("After a repair, virtual age = (1 − improvement) × all operating time. Default 1.", share),
  age: optional("Operating time behind each unit at time 0. Default 0.", nonNegative),
  active: optional("How many units work at once. The others are spares. Default: all.", count),
  dormancy: optional("A spare's hazard as a share of a working unit's. Default 0.", nonNegative),
  switchover: optional("Time to bring a spare in, during which it counts as down. Default: instant.", distribution),
  coverage: optional("The chance that a failure does not by itself bring the system down. Default 1.", share),
  load: optional("Extra hazard that failed units put on the rest of the group.", load),
  replacement: optional("Planned replacement by a new unit.", replacement),
  wearShowsAfter: optional("The phases of a gamma life after which a renewing inspection sees wear. Default 1.", count),
});

const gate: v.GenericSchema = v.lazy((value) => optionOf(gates, value));
const nameOrGate = v.union([name, gate], "a name or a gate");
// The JSON Schema is made with no value at hand, and needs both forms. Validation picks one, for a sharper message.
const gateInput: v.GenericSchema = v.lazy((value) =>
  value === undefined ? nameOrGate : typeof value === "string" ? name : gates,
);
const of = about("Gates, and names of units, of groups (all their units, in order) and of gates.", list(gateInput));
const gateKeys: Record<GateKey, v.GenericSchema> = {
  k: about("How many inputs must be down.", count),
  width: about("How many adjacent inputs make a window.", count),
  circular: optional("The last input is next to the first.", flag),
  strict: optional("Also requires that no run of down inputs is shorter than k.", flag),
  switchesBack: optional("Goes back to an earlier input as soon as that is up and free.", flag),
};

const gates = v.variant(
  "gate",
  Object.entries(GATE_RULES).map(([kind, { meaning, keys = [] }]) =>
    object({
      gate: about(meaning, v.literal(kind)),
      ...Object.fromEntries(keys.map((key) => [key, gateKeys[key]])),
      of,
    }),
  ),
  (issue) => (issue.path ? `one of ${Object.keys(GATE_RULES).join(", ")}` : "a gate"),
);

const units = about("Names of units, and of groups (all their units, in order).", list(name));
const timeOrDistribution = v.union([positive, distribution], "a time or a distribution");
const interval = v.lazy((value) =>
  value === undefined
    ? timeOrDistribution
    : typeof value === "object" && value && !isExpression(value)
      ? distributions
      : positive,
);

const inspection = object({
  of: units,
  every: about("The time between inspections. A distribution is one clock for all the units.", interval),
  first: optional("The time of the first inspection. Default: every.", nonNegative),
  stagger: optional("The i-th of n units is inspected (i − 1) × every / n later.", flag),
  detects: optional("The chance of finding a failure, drawn anew each time. Default 1.", share),
  renews: optional("A unit that is found failed or worn is made new in no time, with no repair.", flag),
});

const commonCause = object({
  of: units,
  beta: optional("The share of each unit's failures that strikes them all. Give this, alpha or mgl.", share),
  alpha: optional("The shares of events that strike 1, 2 … n units, for non-staggered testing.", list(share)),
  mgl: optional("Multiple Greek letters: β, γ and so on, one fewer than the units.", list(share)),
});

const dependency = object({
  trigger: about("One unit, or a gate.", gateInput),
  disables: units,
  probability: optional("Drawn at each failure of the trigger, for all the units together. Default 1.", share),
});

const restriction = object({
  rule: about("The inputs fail only in this order, or only one at a time.", choice("sequence", "mutex")),
  of,
});

const crews = object({
  count: optional("How many units can be in repair at once. Default: unlimited.", count),
  order: optional(
    "Whom a free crew takes: the longest waiting (default), the first listed, or the one that leaves the least risk.",
    choice("fifo", "listed", "risk"),
  ),
});

/** The shape of a model. What depends on several fields at once is checked after it. */
export const modelSchema = object({
  $schema: optional("Where editors find this schema.", text),
  format: about(
    "The version of the model format.",
    v.literal(1, "1, the only format that this version of Meantime reads"),
  ),
  name: optional("The system's name.", text),
  description: optional("Any remarks.", text),
  warnings: optional("Sentences that every result repeats.", v.array(text, "a list")),
  parameters: parametersSchema,
  components: about("Groups of like units. All times share one unit, of your choice.", list(component)),
  failsWhen: about("The gate that is true while the system is down.", gate),
  gates: optional("Gates that others refer to by name.", v.record(name, gate, "an object")),
  inspections: optional("Failures of these units stay hidden until they are found.", v.array(inspection, "a list")),
  commonCauses: optional("Like units that sometimes fail together.", v.array(commonCause, "a list")),
  dependencies: optional("Units that count as down while a trigger is down.", v.array(dependency, "a list")),
  restrictions: optional("Failures that would break these do not happen.", v.array(restriction, "a list")),
  crews: optional("Repair crews, shared by all units. A repair is never interrupted.", crews),
  whileDown: optional(
    "With suspend, nothing fails or ages while the system is down. Default: continue.",
    choice("continue", "suspend"),
  ),
});

/** The parts that the JSON Schema defines once, by name. */
export const schemaParts = { distribution: distributions, gate: gates, input: nameOrGate, ...expressionParts };
