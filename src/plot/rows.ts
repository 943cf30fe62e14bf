import { checkChoice, quote, refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { columnNames } from "../display/layout.js";
import { formatNumber } from "../display/numbers.js";
import type { Row } from "../display/report.js";
import { formatValue, isRow } from "../display/values.js";
import { type Rows, toRows } from "../formats/frames.js";
import type { Point } from "./trace.js";

/** Columns of results, which say nothing of the settings behind them. */
export const OUTCOMES = [
  "value",
  "lower",
  "upper",
  "converged",
  "error",
  "seed",
  "seconds",
  "events",
  "method",
  "reason",
  "whyNotExact",
];

const MEASURE_TITLES = new Map([
  ["unreliability", "Unreliability"],
  ["unavailability", "Unavailability"],
  ["reliability", "Reliability"],
  ["availability", "Availability"],
  ["mttf", "MTTF"],
  ["mtbf", "MTBF"],
]);

export function rowsToPlot(data: Rows): Row[] {
  const rows = toRows(data);
  if (rows.length === 0) throw new InputError("there are no rows to plot");
  // Without a prototype, a row that lacks a column called `constructor` has nothing there.
  return rows.map((row) => Object.assign(Object.create(null), row));
}

function hasColumn(rows: readonly Row[], name: string): boolean {
  return rows.some((row) => Object.hasOwn(row, name));
}

/** The columns that an option names, each of which must exist. */
export function columnsNamed(option: string, names: string | readonly string[] | undefined, rows: Row[]): string[] {
  const list = names === undefined ? [] : [names].flat();
  return list.map((name) => (hasColumn(rows, name) ? name : checkChoice(option, name, columnNames(rows))));
}

export function columnNamed(option: string, name: string | undefined, rows: Row[]): string {
  return columnsNamed(option, typeof name === "string" ? name : refuse(option, "a column's name", name), rows)[0];
}

/** A cell as a number, or NaN if it is empty. JSON holds infinities as text. */
export function numberIn(row: Row, column: string): number {
  const cell = row[column] ?? Number.NaN;
  if (typeof cell === "number") return cell;
  if (typeof cell === "bigint" || cell === "Infinity" || cell === "-Infinity") return Number(cell);
  return cell === "" ? Number.NaN : refuse(`the column ${quote(column)}`, "numbers", cell);
}

/** A row's result at `x`. The column `value` has the interval from `lower` to `upper`. */
export function pointOf(row: Row, x: number, column: string, bounds = boundsOf(column)): Point {
  const [lower, upper] = bounds.map((bound) => numberIn(row, bound));
  return { x, y: numberIn(row, column), lower, upper, isDoubtful: row.converged === false };
}

function boundsOf(column: string): readonly string[] {
  return column === "value" ? ["lower", "upper"] : [];
}

export function noteOnMissing(count: number): string[] {
  return count > 0 ? [`Left out for want of a value: ${count} ${count === 1 ? "row" : "rows"}.`] : [];
}

/** A setting as a label, with enough digits to tell close ones apart. */
export function labelOf(cell: unknown): string {
  const text = typeof cell === "number" ? formatNumber(cell, 4) : formatValue(cell, 6);
  return text === "" ? "none" : text;
}

/** The rows by their values in some columns, in order of first appearance or, for one numeric column, of size. */
export function groupRows(rows: readonly Row[], columns: readonly string[], isNamed = false): [string, Row[]][] {
  if (columns.length === 0) return [["", [...rows]]];
  const groups = new Map<unknown, Row[]>();
  for (const row of rows) {
    const cells = columns.map((column) => row[column]);
    const key = cells.length === 1 && typeof cells[0] === "number" ? cells[0] : JSON.stringify(cells.map(exactly));
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const entries = [...groups];
  if (entries.every(([key]) => typeof key === "number")) entries.sort(([a], [b]) => Number(a) - Number(b));
  const labelsBy = (label: (cell: unknown) => string) =>
    entries.map(([, [row]]) => columns.map((column) => nameCell(column, label(row[column]), isNamed)).join(", "));
  const short = labelsBy(labelOf);
  const labels = new Set(short).size === short.length ? short : labelsBy(exactly);
  return entries.map(([, members], index) => [labels[index], members]);
}

function exactly(cell: unknown): string {
  return isRow(cell) || Array.isArray(cell) ? formatValue(cell, 15) : String(cell ?? "none");
}

function nameCell(column: string, label: string, isNamed: boolean): string {
  if (column === "measure") return measureTitle(label);
  return isNamed ? `${column} = ${label}` : label;
}

export function measureTitle(measure: string): string {
  return MEASURE_TITLES.get(measure) ?? measure;
}

/** What to call a column of these rows: `value` goes by its measure, if there is just one. */
export function titleOf(rows: readonly Row[], column: string): string {
  const { measure } = rows[0];
  const isOneMeasure = typeof measure === "string" && rows.every((row) => row.measure === measure);
  return column === "value" && isOneMeasure ? measureTitle(measure) : column;
}

/** The columns that make panels: those asked for, and `measure` if the rows mix measures that nothing else parts. */
export function facetColumns(rows: Row[], facet: string | readonly string[] | undefined, used: string[]): string[] {
  const columns = columnsNamed("facet", facet, rows);
  // A row that names no measure, such as a figure from a paper, belongs with the only one that is named.
  const isMixed = new Set(rows.flatMap(({ measure }) => measure ?? [])).size > 1;
  return isMixed && ![...columns, ...used].includes("measure") ? ["measure", ...columns] : columns;
}

/** Two rows for one place in a plot mean that a setting was forgotten; drawing both, or either, would mislead. */
export function refuseClash(first: Row, second: Row, place: string, remedy: string, shown: string[]): never {
  const differs = (column: string) => exactly(first[column]) !== exactly(second[column]) && !shown.includes(column);
  const culprits = columnNames([first, second]).filter(differs);
  const culprit = culprits.find((column) => !OUTCOMES.includes(column)) ?? culprits.find((name) => name === "method");
  const advice = culprit ? `they differ in ${quote(culprit)}, so name it in ${remedy}` : `part them by ${remedy}`;
  throw new InputError(`several rows have ${place}; ${advice}`);
}
