import { InputError } from "../../core/errors.js";
import { isBlank } from "./cells.js";
import { Collector } from "./collector.js";
import { layoutByName } from "./layout.js";
import { NumberReader } from "./numbers.js";
import { chosenRoles, type LifeDataOptions, option } from "./options.js";
import { checkNothingOverlooked } from "./overlooked.js";
import { RowReader } from "./row-reader.js";
import type { Column, Layout, Table } from "./table.js";
import type { LifeData, Role } from "./types.js";
import { layoutByContent } from "./unnamed.js";

const ROLES: readonly Role[] = ["time", "left", "right", "failures", "survivors", "status", "count"];

/** The lifetimes in a table. */
export function interpret(table: Table, options: LifeDataOptions): LifeData {
  if (!table.columns[0]?.cells.length) throw new InputError("there are no lifetimes in the data");
  const layout = layoutOf(table, options);
  return layout === "all" ? readAllCells(table, options) : readRows(table, layout, options);
}

function readAllCells(table: Table, options: LifeDataOptions): LifeData {
  const { columns, assumptions } = table;
  const numbers = new NumberReader(table, columns, options.decimal);
  const collector = new Collector(table.placeOf);
  for (let row = 0; row < columns[0].cells.length; row++) {
    for (const column of columns) if (!isBlank(column.cells[row])) collector.add(row, ...numbers.span(column, row), 1);
  }
  assumptions.push("Every cell is taken as a time.");
  const data = collector.finish({ columns: { time: "all columns" }, ignoredColumns: [], assumptions });
  checkNothingOverlooked({ table, layout: {}, ignored: [], units: data.reading }, options);
  return data;
}

function readRows(table: Table, layout: Layout, options: LifeDataOptions): LifeData {
  if (options.failed !== undefined && !layout.status) {
    throw new InputError(`${option("failed")} needs a column of statuses; set ${option("statusColumn")}`);
  }
  const used = ROLES.flatMap((role) => (layout[role] ? [[role, layout[role]] as const] : []));
  const numeric = used.flatMap(([role, column]) => (role === "status" ? [] : column));
  const collector = new Collector(table.placeOf);
  new RowReader(table, layout, new NumberReader(table, numeric, options.decimal), collector, options).addAll();
  const isUsed = (column: Column) => used.some(([, each]) => each === column);
  const ignored = table.columns.filter((column) => !isUsed(column) && !column.cells.every(isBlank));
  const data = collector.finish({
    columns: Object.fromEntries(used.map(([role, { name }]) => [role, name])),
    ignoredColumns: ignored.map(({ name }) => name),
    assumptions: table.assumptions,
  });
  const { reading } = data;
  checkNothingOverlooked({ table, layout, ignored, units: reading }, options);
  if (!layout.status && ignored.length > 0 && reading.survivors === 0) {
    reading.assumptions.push("No column was taken as the status, so every row counts as a failure.");
  }
  if (endsInSum(data.left)) reading.assumptions.push("The last time is the sum of the others: is it a total?");
  return data;
}

function endsInSum(times: readonly number[]): boolean {
  const sum = times.reduce((total, time) => total + time);
  return times.length > 3 && Math.abs(sum - 2 * times[times.length - 1]) < 1e-9 * sum;
}

function layoutOf(table: Table, options: LifeDataOptions): Layout | "all" {
  const chosen = chosenRoles(options);
  const isGuided = chosen.length > 0 || (options.failed ?? options.statusColumn ?? options.countColumn) !== undefined;
  if (options.timeColumn !== "all") {
    const hasHeader = table.columns.some(({ header }) => header !== undefined);
    return hasHeader || isGuided ? layoutByName(table, options) : layoutByContent(table);
  }
  if (chosen.length === 1 && options.failed === undefined) return "all";
  throw new InputError(`${option("timeColumn")} is "all", which leaves no column for another option`);
}
