import * as v from "valibot";
import { checkNonNegative, checkOptionNames } from "../../core/checks.js";
import { checked } from "../../execution/checked.js";
import { decode } from "../../execution/encoding.js";
import type { Order } from "../../execution/orders.js";
import { checkShape } from "../../model/shape.js";
import { MEASURE_NAMES } from "../complement.js";
import { checkAverage, type MeasureOptions, questionOptionNamesOf, runSettingsOf } from "../options.js";
import type { DrawBatch } from "./batch.js";
import { DRAWS_IN_STREAM } from "./draws.js";

const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const task = v.strictObject({
  model: v.unknown(),
  measure: v.picklist(MEASURE_NAMES),
  options: v.unknown(),
  seed: whole,
});
const ranges = v.array(v.strictTuple([whole, v.pipe(whole, v.maxValue(DRAWS_IN_STREAM))]));

export function checkOrder({ shared, items }: Order): void {
  const { model, measure, options } = checked("a job's task", task, decode(shared));
  checked("a job's list of draws", ranges, items);
  checkShape(model);
  checkOptionNames("a job's task", options, questionOptionNamesOf(measure));
  const { time, average } = options as MeasureOptions;
  if (time !== undefined) checkNonNegative("time", time);
  checkAverage(average, time);
  runSettingsOf(options as MeasureOptions);
}

const numbers = v.pipe(v.array(v.union([v.number(), v.nan()])), v.maxLength(DRAWS_IN_STREAM));
const batch: v.GenericSchema<DrawBatch> = v.object({
  values: numbers,
  errors: numbers,
  events: v.number(),
  doubtful: whole,
  outOfRange: whole,
  warning: v.nullable(v.string()),
});

export function checkResult(result: unknown): void {
  checked("a worker's draws", batch, result);
}
