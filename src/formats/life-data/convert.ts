import { refuse } from "../../core/checks.js";
import { type Frame, isFrame, isSeries, rowsOf, type Series, valuesOf } from "../frames.js";
import { Collector } from "./collector.js";
import { checkOptions, LIFE_DATA_OPTION_NAMES, type LifeDataOptions } from "./options.js";
import type { CheckedLifeData, LifeData } from "./types.js";

/** Failure times, simulated lifetimes, rows such as `{ time, status, count }`, columns by name, or danfo objects. */
export type LifeDataInput =
  | ArrayLike<number>
  | { times: ArrayLike<number>; failed?: ArrayLike<boolean | number> }
  | readonly (object | string | number)[]
  | Record<string, ArrayLike<unknown>>
  | LifeData
  | Frame
  | Series;

/**
 * Checks life data in any form that `fit` takes, and says how it was understood.
 *
 * @example
 * toLifeData([{ hours: 120, status: "F" }, { hours: 300, status: "S" }])
 */
export function toLifeData(input: LifeDataInput, options: LifeDataOptions = {}): CheckedLifeData {
  checkOptions("toLifeData", options, LIFE_DATA_OPTION_NAMES);
  const value: unknown = isFrame(input) ? rowsOf(input) : isSeries(input) ? valuesOf(input) : input;
  const collector = new Collector((row) => `row ${row + 1}`);
  const data = value as Partial<LifeData> & { times?: number[]; failed?: boolean[] };
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    (value as (number | Record<string, number>)[]).forEach((row, i) => {
      if (typeof row === "number") collector.add(i, row, row, 1);
      else if ("left" in row) collector.add(i, row.left, row.right ?? Infinity, row.count ?? 1);
      else collector.add(i, row.time, (row.status ?? row.failed ?? 1) ? row.time : Infinity, row.count ?? 1);
    });
  } else if (data?.left) {
    for (const [i, left] of data.left.entries())
      collector.add(i, left, data.right?.[i] ?? Infinity, data.counts?.[i] ?? 1);
  } else if (data?.times) {
    for (const [i, time] of data.times.entries())
      collector.add(i, time, (data.failed?.[i] ?? true) ? time : Infinity, 1);
  } else refuse("life data", "a list or a table", input);
  const { columns = {}, ignoredColumns = [], assumptions = [] } = data.reading ?? {};
  return collector.finish({ columns, ignoredColumns, assumptions });
}
