import { quote } from "../../core/checks.js";
import { isList } from "../../display/values.js";
import type { Frame, Series } from "../frames.js";
import { interpret } from "./interpret.js";
import { Collector } from "./lives/collector.js";
import { checkOptions, LIFE_DATA_OPTION_NAMES, type LifeDataOptions, refusal } from "./options.js";
import { isFields } from "./table/values.js";
import type { Entries, LifeData, Origin } from "./types.js";

/** Failure times, simulated lifetimes, rows such as `{ time, status, count }`, columns by name, or danfo objects. */
export type LifeDataInput =
  | ArrayLike<number>
  | ({ times: ArrayLike<number>; failed?: ArrayLike<boolean | number> } & Partial<Entries>)
  | readonly (object | string | number)[]
  | Record<string, ArrayLike<unknown> | Series>
  | Entries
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
  const origin = originOf(input);
  const held = isFields(input) && isFields(input.stresses) ? Object.keys(input.stresses) : [];
  const lacking = options.stressColumns?.find((name) => !held.includes(name));
  if (origin && lacking) throw refusal`the data has no stress ${quote(lacking)}; read it with stressColumns`;
  const isGuided = LIFE_DATA_OPTION_NAMES.some((name) => name !== "stressColumns" && options[name] !== undefined);
  const own = isGuided || lacking !== undefined ? undefined : inOwnForm(input, origin);
  if (own) return own;
  const { data } = interpret(input, options);
  const assumptions = [...(origin?.assumptions ?? []), ...data.reading.assumptions];
  Object.assign(data.reading, origin, { assumptions });
  return data;
}

/** Life data that is checked again keeps the story of where it came from. */
export function originOf(input: unknown): Origin | undefined {
  if (!isFields(input) || !isFields(input.reading)) return undefined;
  const { columns, ignoredColumns, assumptions, warnings, timeUnit } = input.reading;
  const lists = [
    isFields(columns) && Object.values(columns),
    ignoredColumns,
    assumptions,
    warnings ?? [],
    [timeUnit ?? ""],
  ];
  if (!lists.every((list) => Array.isArray(list) && list.every((item) => typeof item === "string"))) return undefined;
  return JSON.parse(JSON.stringify({ columns, ignoredColumns, assumptions, timeUnit, warnings }));
}

/** The forms that programs make need no guesses. Anything out of the ordinary is left to the stages. */
function inOwnForm(input: unknown, origin: Origin | undefined): LifeData | undefined {
  const fields = isList(input) ? { times: input } : input;
  if (!isFields(fields)) return undefined;
  const { reading, converged, seed, events, seconds, stresses = {}, ...lists } = fields;
  const keys = Object.keys(lists).filter((key) => lists[key] !== undefined);
  const form = keys.filter((key) => key !== "entry" && key !== "modes").sort();
  const isResult = [reading, converged, seed, events, seconds].some((value) => value !== undefined);
  if (!["failed,times", "counts,left,right", isResult || "times"].includes(form.join())) return undefined;
  if (!isFields(stresses) || isList(events) || isList(seconds)) return undefined;
  const { times, failed, left = times, right, counts, entry, modes } = lists as Record<string, ArrayLike<number>>;
  const all = [...keys.map((key) => lists[key]), ...Object.values(stresses)];
  if (!all.every((list) => isList(list) && list.length === left?.length)) return undefined;
  const collector = new Collector((row) => `row ${row + 1}`, left.length);
  for (let i = 0; i < left.length; i++) {
    const flag: unknown = failed ? failed[i] : true;
    const survived = flag === false || flag === 0 || right?.[i] === null;
    const end = survived ? Infinity : (right ?? left)[i];
    const count = counts ? counts[i] : 1;
    const arePlain = typeof left[i] === "number" && typeof end === "number" && typeof (entry?.[i] ?? 0) === "number";
    if (!arePlain || Number.isNaN(left[i] + end + count) || typeof count !== "number") return undefined;
    if (!survived && flag !== true && flag !== 1) return undefined;
    collector.add(i, left[i], end, count, entry?.[i] ?? 0);
  }
  return collector.finish(origin ?? { columns: {}, ignoredColumns: [], assumptions: [] }, {
    modeAt: modes && ((row) => String(modes[row] ?? "")),
    stresses: Object.keys(stresses).map((name) => [name, (row) => (stresses[name] as number[])[row]]),
  });
}
