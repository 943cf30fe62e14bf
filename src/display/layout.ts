import { formatterFor } from "./numbers.js";
import type { Report, ReportTable, Row } from "./report.js";
import { formatValue, shorten } from "./values.js";

const DEFAULT_MAX_ROWS = 40;
const MOST_COLUMNS = 40;
const LONGEST_CELL = 300;

interface Column {
  name: string;
  isNumeric: boolean;
  cells: string[];
}

/** A table with every cell written out: what the text and the HTML have in common. */
export interface TableLayout {
  caption: string | undefined;
  columns: Column[];
  /** What was left out, if anything. */
  footnote: string | undefined;
}

export function layOutFacts({ facts = {} }: Report): [label: string, text: string][] {
  return Object.entries(facts).flatMap(([label, value]) => (value === undefined ? [] : [[label, formatValue(value)]]));
}

export function layOutTable({ rows, caption, columns, digits, maxRows = DEFAULT_MAX_ROWS }: ReportTable): TableLayout {
  const isCut = rows.length > maxRows;
  const headCount = isCut ? Math.ceil(0.75 * maxRows) : rows.length;
  const tailCount = isCut ? maxRows - headCount : 0;
  const shown = [...rows.slice(0, headCount), ...rows.slice(rows.length - tailCount)] as Row[];
  const allNames = columns ?? columnNames(rows);
  const names = columns ?? allNames.slice(0, MOST_COLUMNS);
  const laidOut = names.map((name) => {
    const values = shown.map((row) => (Object.hasOwn(row, name) ? row[name] : undefined));
    const ownDigits = typeof digits === "object" ? (Object.hasOwn(digits, name) ? digits[name] : undefined) : digits;
    const column = layOutColumn(name, values, ownDigits);
    if (isCut) column.cells.splice(headCount, 0, "…");
    return column;
  });
  const cuts = [
    ...(isCut ? [`${shown.length} of ${rows.length} rows`] : []),
    ...(names.length < allNames.length ? [`${names.length} of ${allNames.length} columns`] : []),
  ];
  const footnote = rows.length === 0 ? "No rows." : cuts.length > 0 ? `Showing ${cuts.join(" and ")}.` : undefined;
  return { caption, columns: laidOut, footnote };
}

/** Every key that holds a value in some row, in order of first appearance. */
export function columnNames(rows: readonly object[]): string[] {
  const names = new Set<string>();
  for (const row of rows as Row[]) {
    for (const name of Object.keys(row)) if (row[name] !== undefined) names.add(name);
  }
  return [...names];
}

function layOutColumn(name: string, values: readonly unknown[], digits: number | undefined): Column {
  const numbers = values.filter((value) => typeof value === "number");
  const format = formatterFor(numbers, digits);
  const cells = values.map((value) =>
    typeof value === "number" ? format(value) : shorten(formatValue(value, digits), LONGEST_CELL),
  );
  return { name, isNumeric: numbers.length > 0 || values.some((value) => typeof value === "bigint"), cells };
}
