import { isList } from "../../display/values.js";
import type { Frame, Series } from "../frames.js";
import { lifeDataOf } from "./collector.js";
import { interpret } from "./interpret.js";
import { checkOptions, LIFE_DATA_OPTION_NAMES, type LifeDataOptions } from "./options.js";
import type { Entries, LifeData, Origin } from "./types.js";
import { isFields, tableOfValue } from "./values.js";

/** Failure times, simulated lifetimes, rows such as `{ time, status, count }`, columns by name, or danfo objects. */
export type LifeDataInput =
  | ArrayLike<number>
  | { times: ArrayLike<number>; failed?: ArrayLike<boolean | number> }
  | readonly (object | string | number)[]
  | Record<string, ArrayLike<unknown> | Series>
  | { left: number[]; right: number[]; counts: number[] }
  | Frame
  | Series;

/**
 * Checks life data in any form that `fit` takes, and says how it was understood.
 *
 * @example
 * toLifeData([{ hours: 120, status: "F" }, { hours: 300, status: "S" }])
 */
export function toLifeData(input: LifeDataInput, options: LifeDataOptions = {}): LifeData {
  checkOptions("toLifeData", options, LIFE_DATA_OPTION_NAMES);
  return lifeDataIn(input, options);
}

/** `toLifeData` for any value, with options that have been checked. */
export function lifeDataIn(input: unknown, options: LifeDataOptions): LifeData {
  const isGuided = LIFE_DATA_OPTION_NAMES.some((name) => options[name] !== undefined);
  const origin = originOf(input);
  const quick = isGuided ? undefined : quickly(input);
  if (quick) return lifeDataOf(quick, origin ?? { columns: {}, ignoredColumns: [], assumptions: [] });
  const data = interpret(tableOfValue(input), options);
  if (origin)
    Object.assign(data.reading, origin, { assumptions: [...origin.assumptions, ...data.reading.assumptions] });
  return data;
}

/** Life data that is checked again keeps the story of where it came from. */
function originOf(input: unknown): Origin | undefined {
  if (!isFields(input) || !isFields(input.reading)) return undefined;
  const { columns, ignoredColumns, assumptions } = input.reading;
  const areTexts = (list: unknown): list is string[] =>
    Array.isArray(list) && list.every((item) => typeof item === "string");
  const isSound =
    isFields(columns) && areTexts(Object.values(columns)) && areTexts(ignoredColumns) && areTexts(assumptions);
  return isSound
    ? { columns: { ...columns }, ignoredColumns: [...ignoredColumns], assumptions: [...assumptions] }
    : undefined;
}

/** What our own results hold beside their lists. */
const RECORD_KEYS = ["reading", "converged", "seed", "events", "seconds"];

/** The forms that programs make, in one pass. Anything out of the ordinary is left to the careful reader. */
function quickly(input: unknown): Entries | undefined {
  if (!isFields(input)) return isList(input) ? ofTimes(input) : undefined;
  const isRecord = (key: string) =>
    RECORD_KEYS.includes(key) && !isList(input[key]) && ("failed" in input || "left" in input);
  const keys = Object.keys(input)
    .filter((key) => input[key] !== undefined && !isRecord(key))
    .sort();
  const lists = keys.map((key) => input[key]);
  if (!lists.every(isList) || lists.some(({ length }) => length !== lists[0].length)) return undefined;
  if (keys.join() === "times") return ofTimes(lists[0]);
  if (keys.join() === "failed,times") return ofTimes(lists[1], lists[0]);
  return keys.join() === "counts,left,right" ? ofIntervals(lists[1], lists[2], lists[0]) : undefined;
}

function ofTimes(times: ArrayLike<unknown>, failed?: ArrayLike<unknown>): Entries | undefined {
  const left = new Array<number>(times.length);
  for (let i = 0; i < times.length; i++) {
    const time = times[i];
    if (typeof time !== "number" || !(time > 0 && time < Infinity)) return undefined;
    left[i] = time;
  }
  const right = left.slice();
  for (let i = 0; failed && i < times.length; i++) {
    if (failed[i] === false || failed[i] === 0) right[i] = Infinity;
    else if (failed[i] !== true && failed[i] !== 1) return undefined;
  }
  return { left, right, counts: new Array<number>(times.length).fill(1) };
}

function ofIntervals(lefts: ArrayLike<unknown>, rights: ArrayLike<unknown>, counts: ArrayLike<unknown>) {
  for (let i = 0; i < lefts.length; i++) {
    const left = lefts[i];
    const right = rights[i];
    if (typeof left !== "number" || typeof right !== "number") return undefined;
    const isSound = left > 0 ? left < Infinity && right >= left : left === 0 && right > 0 && right < Infinity;
    if (!isSound || !Number.isSafeInteger(counts[i]) || (counts[i] as number) < 1) return undefined;
  }
  const copy = (list: ArrayLike<unknown>) => (Array.isArray(list) ? list.slice() : Array.from(list)) as number[];
  return { left: copy(lefts), right: copy(rights), counts: copy(counts) };
}
