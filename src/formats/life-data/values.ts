import { quote, refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { isList } from "../../display/values.js";
import { isFrame, isSeries, valuesOf } from "../frames.js";
import { isBlank, tidy } from "./cells.js";
import { tableOf } from "./grid.js";
import { meaningOf } from "./headers.js";
import { checkLimit, checkTableSize } from "./limits.js";
import { columnOf, listOf, type Table } from "./table.js";

const DEEPEST_WRAPPER = 5;

type Fields = Record<string, unknown>;
type Field = [name: string, value: unknown];
type List = [name: string, cells: unknown[]];

const placeOf = (row: number) => `row ${row + 1}`;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !isList(value) && !(value instanceof Date);
}

/** The table in a value from code or from JSON: a list, rows, columns by name, or a danfo object. */
export function tableOfValue(value: unknown, depth = 0): Table {
  if (isSeries(value)) return tableOfList(valuesOf(value));
  if (isList(value)) return tableOfList(Array.from(value));
  if (isFrame(value)) return tableOfRows(value.columns, value.values);
  if (value instanceof Promise) throw new InputError("the life data is a promise; put await before it");
  if (typeof value === "string") refuse("life data", "a list or a table (readLifeData reads a file)", value);
  if (!isFields(value) || depth > DEEPEST_WRAPPER) return refuse("life data", "a list or a table", value);
  const { columns, data, ...rest } = value;
  if (Array.isArray(columns) && Array.isArray(data)) {
    return { ...tableOfRows(columns, data), asides: Object.entries(rest).flatMap(asidesOf) };
  }
  const fields = Object.entries(value).map(([name, field]): Field => [name, asList(field) ?? field]);
  const lists = fields.filter((field): field is List => Array.isArray(field[1]) && !field[1].some(isNested));
  const nested = fields.filter(([, field]) => (Array.isArray(field) ? field.some(isNested) : isFields(field)));
  const tables = nested.filter(([, field]) => Array.isArray(field));
  const besides = (used: Field[]) => fields.filter((field) => !used.includes(field)).flatMap(asidesOf);
  if (lists.some(([name]) => meaningOf(name)) || (lists.length > 0 && tables.length === 0)) {
    const rival = nested.find(([name, field]) => meaningOf(name) && (Array.isArray(field) || name === "data"));
    if (rival) refuse(quote(rival[0]), "a list of plain values", rival[1]);
    const table = tableOfColumns(lists);
    return { ...table, asides: besides(lists.filter(([name]) => table.columns.some(({ header }) => header === name))) };
  }
  const inner = tables.length > 0 ? tables : nested;
  if (inner.length !== 1) {
    const keys = listOf(inner.length > 0 ? inner : fields, ([name]) => quote(name));
    throw new InputError(`life data must hold one list or table, but its keys are ${keys || "none"}`);
  }
  const [[name, content]] = inner;
  if (/^(?:survivors|survivorTimes|censored)$/.test(meaningOf(name) ?? "")) {
    refuse(quote(name), "a list of times", content);
  }
  const table = tableOfValue(content, depth + 1);
  table.assumptions.push(`The data is taken from the key ${quote(name)}.`);
  return { ...table, asides: [...(table.asides ?? []), ...besides(inner)] };
}

/** A key that is not read, and the keys within it. Saved life data has a `reading`, which is only a record. */
function asidesOf([name, value]: Field): Field[] {
  if (value === undefined || value === null || name === "reading") return [];
  return [[name, value], ...(isFields(value) ? Object.entries(value) : [])];
}

const isNested = (cell: unknown) => isList(cell) || isFields(cell);

/** pandas writes a column as an object keyed by row number. */
function asList(field: unknown): unknown[] | undefined {
  if (isSeries(field)) return valuesOf(field);
  if (isList(field)) return Array.from(field);
  const keys = isFields(field) ? Object.keys(field) : [];
  return keys.length > 0 && keys.every((key) => /^\d+$/.test(key)) ? Object.values(field as Fields) : undefined;
}

function tableOfList(items: unknown[]): Table {
  const kindOf = (item: unknown) => (isList(item) ? "a list" : isFields(item) ? "an object" : "a number");
  const kind = kindOf(items[0]);
  const odd = items.findIndex((item) => kindOf(item) !== kind);
  if (odd >= 0) refuse(placeOf(odd), `${kind}, as row 1 is`, items[odd]);
  checkLimit("rows", items.length);
  if (kind === "a number") return { columns: [columnOf(undefined, 0, items.map(tidy))], placeOf, assumptions: [] };
  if (kind === "a list") {
    return tableOf({ rows: items.map((row) => Array.from(row as unknown[], tidy)), placeOf, assumptions: [] });
  }
  const names = new Set<string>();
  for (const row of items as Fields[]) for (const name in row) names.add(name);
  checkTableSize(items.length, names.size);
  const cellsOf = (name: string) => (items as Fields[]).map((row) => tidy(row[name]));
  return { columns: [...names].map((name, i) => columnOf(name, i, cellsOf(name))), placeOf, assumptions: [] };
}

function tableOfRows(names: readonly unknown[], rows: readonly unknown[]): Table {
  checkTableSize(rows.length, names.length);
  const odd = rows.findIndex((row) => !Array.isArray(row) || row.length !== names.length);
  if (odd >= 0) refuse(placeOf(odd), `a list of ${names.length} cells`, rows[odd]);
  // Danfo and pandas number the columns that have no names.
  const areNumbered = names.every((name, i) => name === i || name === String(i));
  const headerOf = (name: unknown) => (areNumbered ? undefined : typeof name === "string" ? name : "");
  const columns = names.map((name, i) =>
    columnOf(
      headerOf(name),
      i,
      rows.map((row) => tidy((row as unknown[])[i])),
    ),
  );
  return { columns, placeOf, assumptions: [] };
}

function tableOfColumns(lists: List[]): Table {
  const columns = lists.map(([name, cells], i) => columnOf(name, i, cells.map(tidy)));
  const known = columns.filter(({ meaning }) => meaning);
  const length = (known.length > 0 ? known : columns).reduce((most, { cells }) => Math.max(most, cells.length), 0);
  checkTableSize(length, columns.length);
  // Only separate lists of failures and survivors may differ in length. Unknown lists that do are no columns.
  const areLists = known.every(({ meaning }) => /^(?:fail|surviv|censored)/.test(meaning ?? ""));
  const hasFlags = known.some(
    ({ cells }) => cells.length > 0 && cells.every((cell) => typeof cell === "boolean" || cell === 0 || cell === 1),
  );
  const short = known.find(({ cells }) => cells.length < length);
  if (short && (!areLists || hasFlags)) {
    throw new InputError(`${quote(short.name)} has ${short.cells.length} values, where another list has ${length}`);
  }
  const kept = columns.filter(({ meaning, cells }) => meaning || cells.length === length);
  const others = columns.filter((column) => !kept.includes(column) && !column.cells.every(isBlank));
  const assumptions =
    others.length > 0 ? [`Left out, for their length: ${listOf(others, ({ name }) => quote(name))}.`] : [];
  return {
    columns: kept.map((column) => ({ ...column, cells: Array.from({ length }, (_, i) => column.cells[i]) })),
    placeOf,
    assumptions,
  };
}
