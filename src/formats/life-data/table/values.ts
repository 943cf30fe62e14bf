import { quote, refuse } from "../../../core/checks.js";
import { isList } from "../../../display/values.js";
import { isFrame, isSeries, valuesOf } from "../../frames.js";
import { isBlank, tidy } from "../cells/words.js";
import { columnsOf } from "../columns/column.js";
import { meaningOf } from "../columns/headers.js";
import { Grid } from "../grid/grid.js";
import { checkTableSize } from "../limits.js";
import { refusal } from "../options.js";
import { tableOf } from "./find-table.js";
import { listOf, type Table } from "./table.js";

const DEEPEST_WRAPPER = 5;

type Fields = Record<string, unknown>;
type Field = [name: string, value: unknown];
type List = [name: string, cells: unknown[]];

const placeOf = (row: number) => `row ${row + 1}`;
const isNested = (cell: unknown) => isList(cell) || isFields(cell);

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !isList(value) && !(value instanceof Date);
}

/** The table in a file's grid, or in a value from code or JSON: a list, rows, columns by name, or a danfo object. */
export function tableOfValue(value: unknown, depth = 0): Table {
  if (value instanceof Grid) return tableOf(value);
  if (isSeries(value)) return tableOfList(valuesOf(value));
  if (isList(value)) return tableOfList(Array.from(value));
  if (isFrame(value)) return tableOfRows(value.columns, value.values);
  if (value instanceof Promise) throw refusal`the life data is a promise; put await before it`;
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
  const keys = listOf(inner.length > 0 ? inner : fields, ([name]) => quote(name));
  if (inner.length !== 1) throw refusal`life data must hold one list or table, but its keys are ${keys || "none"}`;
  const [[name, content]] = inner;
  if (/^(?:surviv|censored)/.test(meaningOf(name) ?? "")) refuse(keys, "a list of times", content);
  const table = tableOfValue(content, depth + 1);
  table.assumptions.push(`The data is taken from the key ${keys}.`);
  return { ...table, asides: [...(table.asides ?? []), ...besides(inner)] };
}

/** A key that is not read, and the keys within it. Saved life data has a `reading`, which is only a record. */
function asidesOf([name, value]: Field): Field[] {
  if (value === undefined || value === null || name === "reading") return [];
  return [[name, value], ...(isFields(value) ? Object.entries(value) : [])];
}

/** pandas writes a column as an object keyed by row number. */
function asList(field: unknown): unknown[] | undefined {
  if (isSeries(field)) return valuesOf(field);
  if (isList(field)) return Array.from(field);
  const keys = isFields(field) ? Object.keys(field) : [];
  return keys.length > 0 && keys.every((key) => /^\d+$/.test(key)) ? Object.values(field as Fields) : undefined;
}

function build(headers: (string | undefined)[], length: number, cellAt: (row: number, i: number) => unknown): Table {
  checkTableSize(length, headers.length);
  const cellsOf = (i: number) => Array.from({ length }, (_, row) => tidy(cellAt(row, i)));
  return {
    columns: columnsOf(headers.map((header, i) => [header, cellsOf(i)])),
    placeOf,
    assumptions: [],
    warnings: [],
  };
}

function tableOfList(items: unknown[]): Table {
  const kindOf = (item: unknown) => (isList(item) ? "a list" : isFields(item) ? "an object" : "a number");
  const kind = kindOf(items[0]);
  const odd = items.findIndex((item) => kindOf(item) !== kind);
  if (odd >= 0) refuse(placeOf(odd), `${kind}, as row 1 is`, items[odd]);
  if (kind === "a number") return build([undefined], items.length, (row) => items[row]);
  if (kind === "a list") return tableOf(Grid.of(items as unknown[][], placeOf));
  const keys = new Set<string>();
  for (const row of items as Fields[]) for (const key in row) keys.add(key);
  const names = [...keys];
  return build(names, items.length, (row, i) => (items[row] as Fields)[names[i]]);
}

function tableOfRows(names: readonly unknown[], rows: readonly unknown[]): Table {
  const odd = rows.findIndex((row) => !Array.isArray(row) || row.length !== names.length);
  if (odd >= 0) refuse(placeOf(odd), `a list of ${names.length} cells`, rows[odd]);
  // Danfo and pandas number the columns that have no names.
  const areNumbered = names.every((name, i) => name === i || name === String(i));
  const headers = names.map((name) => (areNumbered ? undefined : typeof name === "string" ? name : ""));
  return build(headers, rows.length, (row, i) => (rows[row] as unknown[])[i]);
}

function tableOfColumns(lists: List[]): Table {
  const known = lists.filter(([name]) => !/^(?:undefined|stress|quantity)$/.test(String(meaningOf(name))));
  const length = (known.length > 0 ? known : lists).reduce((most, [, cells]) => Math.max(most, cells.length), 0);
  // Only separate lists of failures and survivors may differ in length. Unknown lists that do are no columns.
  const areLists = known.every(([name]) => /^(?:fail|surviv|censored)/.test(meaningOf(name) ?? ""));
  const isFlag = (cell: unknown) => typeof cell === "boolean" || cell === 0 || cell === 1;
  const short = known.find(([, cells]) => cells.length < length);
  if (short && (!areLists || known.some(([, cells]) => cells.length > 0 && cells.every(isFlag)))) {
    throw refusal`${quote(short[0])} has ${short[1].length} values, where another list has ${length}`;
  }
  const kept = lists.filter((list) => known.includes(list) || list[1].length === length);
  const headers = kept.map(([name]) => name);
  const table = build(headers, length, (row, i) => kept[i][1][row]);
  const others = lists.filter((list) => !kept.includes(list) && !list[1].every(isBlank)).map(([name]) => name);
  if (others.length > 0) table.assumptions.push(`Left out, for their length: ${listOf(others, quote)}.`);
  return table;
}
