import * as v from "valibot";
import { MEASURES } from "../../model/types.js";
import { type Episode, SAMPLER_NAMES, type Task } from "../../simulation/planning/plan.js";
import type { Tally } from "../../simulation/scoring/tally.js";
import { checked } from "../checked.js";
import { decode } from "../encoding.js";
import type { Order } from "../orders.js";

const LONGEST_LIST = 4_000_000;
const MOST_SAMPLER_FIELDS = 64;

const finite = v.pipe(v.number(), v.finite());
const span = v.pipe(finite, v.minValue(0));
const whole = v.pipe(span, v.safeInteger());
const listOf = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.maxLength(LONGEST_LIST));

// These are typed by what they check, so a new field or kind that is not added here fails to compile.
type Covering<Schema extends v.GenericSchema, Type> = [Type] extends [v.InferOutput<Schema>] ? Schema : never;

const episodes = v.variant("kind", [
  v.strictObject({
    kind: v.literal("mission"),
    times: v.pipe(listOf(span), v.minLength(1)),
    average: v.optional(v.boolean()),
  }),
  v.strictObject({ kind: v.literal("life"), horizon: v.optional(span) }),
  v.strictObject({ kind: v.literal("gap") }),
  v.strictObject({ kind: v.literal("cycle"), leastEvents: v.optional(span) }),
  v.strictObject({
    kind: v.literal("stretch"),
    warmUp: span,
    length: span,
    leads: listOf(span),
    between: v.optional(v.tuple([span, span])),
  }),
]);

const sampler = v.pipe(
  v.objectWithRest({ name: v.picklist(SAMPLER_NAMES) }, v.union([finite, v.boolean(), listOf(finite)])),
  v.maxEntries(MOST_SAMPLER_FIELDS),
);

const task = v.strictObject({
  plan: v.strictObject({
    measure: v.picklist(MEASURES),
    longOutage: v.optional(span),
    episode: episodes satisfies Covering<typeof episodes, Episode>,
    sampler,
    keep: v.optional(v.picklist(["lifetimes", "modes"])),
  } satisfies Record<keyof Task["plan"], unknown>),
  seed: whole,
  stream: v.pipe(v.string(), v.maxLength(200)),
  batchEffort: v.pipe(span, v.maxValue(2 ** 24)),
  replicationLimit: v.pipe(v.number(), v.minValue(0)),
} satisfies Record<keyof Task, unknown>);

/** The model is checked when it is compiled. */
export function checkOrder({ shared, items }: Order): void {
  checked("a job's task", v.strictObject({ model: v.unknown(), task }), decode(shared));
  checked("a job's list of batches", v.array(whole), items);
}

const sum = v.union([v.number(), v.nan()]);
const sums = v.entriesFromList(["count", "sum", "squares", "cubes", "fourths", "largest", "timesLength"], sum);

const tally: v.GenericSchema<Tally> = v.object({
  ...v.entriesFromList(["replications", "events", "effort", "hits", "length", "lengthSquares"], sum),
  scores: v.array(v.object(sums)),
  modes: v.record(v.string(), v.object(sums)),
  counters: v.array(sum),
  lifetimes: v.array(v.number()),
  stuck: v.nullable(v.picklist(["limit", "frozen"])),
});

export function checkResult(result: unknown): void {
  checked("a worker's batch", tally, result);
}
