import {
  checkChoice,
  checkFinite,
  checkOptionNames,
  checkPositive,
  checkWhole,
  quote,
  refuse,
} from "../../core/checks.js";
import { InputError, LimitError } from "../../core/errors.js";
import { columnNames } from "../../display/layout.js";
import type { Row } from "../../display/report.js";
import { isRow } from "../../display/values.js";
import { isResultColumn } from "./outcome.js";
import type { SweepOptions } from "./types.js";

export const MAX_ROWS = 1_000_000;
/** Enough to tell any two steps apart, and few enough that 0.1 + 0.2 reads 0.3. */
const STEP_DIGITS = 13;

/** Every point of a sweep, in the order of its rows. */
export function pointsOf({ grid, points }: Pick<SweepOptions, "grid" | "points">, rowsAtEach: number): Row[] {
  if (grid === undefined && points === undefined) throw new InputError("sweep needs a grid or points");
  if (grid !== undefined && !isRow(grid)) refuse("grid", "an object with a list of values for each parameter", grid);
  const axes = Object.entries(grid ?? {}).map(([name, values]) => [name, checkList(`grid.${name}`, values)] as const);
  const listed = points === undefined ? [{}] : checkList("points", points);
  const rows = axes.reduce((count, [, values]) => count * values.length, listed.length * rowsAtEach);
  if (rows > MAX_ROWS) throw new LimitError(`the sweep would have ${rows} rows, and the limit is ${MAX_ROWS}`);

  let combined = Array.from(listed, (point, i) => (isRow(point) ? point : refuse(`points[${i}]`, "an object", point)));
  const names = columnNames(combined);
  for (const [name, values] of axes) {
    if (names.includes(name)) throw new InputError(`${quote(name)} is a parameter of both the grid and the points`);
    combined = combined.flatMap((point) => Array.from(values, (value) => Object.assign({}, point, { [name]: value })));
  }
  const taken = columnNames(combined).find(isResultColumn);
  if (taken) throw new InputError(`a parameter cannot be called ${quote(taken)}, which is a column of the results`);
  return combined;
}

function checkList(place: string, values: unknown): readonly unknown[] {
  return Array.isArray(values) && values.length > 0 ? values : refuse(place, "a list of at least one value", values);
}

/**
 * Evenly spaced values from `from` to `to`, both included, for a sweep's grid.
 *
 * @example
 * spaced(1e-4, 1e-2, { count: 5, scale: "log" });
 */
export function spaced(from: number, to: number, options: { count: number; scale?: "linear" | "log" }): number[] {
  checkOptionNames("spaced", options, ["count", "scale"]);
  const count = checkWhole("count", options.count, 2, MAX_ROWS);
  const isLog = checkChoice("scale", options.scale ?? "linear", ["linear", "log"]) === "log";
  for (const end of [from, to]) {
    if (isLog) checkPositive("the ends of a log scale", end);
    else checkFinite("the ends of a range", end);
  }
  const last = count - 1;
  const between = (a: number, b: number, i: number) => (a * (last - i) + b * i) / last;
  return Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === last) return i === 0 ? from : to;
    const value = isLog ? 10 ** between(Math.log10(from), Math.log10(to), i) : between(from, to, i);
    return Number(value.toPrecision(STEP_DIGITS));
  });
}
