// The reader, from end to end. Each stage has a folder, and `cells/` knows how numbers, dates and statuses are spelt.
//   grid/       splits a file into rows of cells
//   table/      finds the header and the data among titles, comments and totals
//   columns/    says what each column's name means, and what its cells hold
//   roles/      gives a column a role where its name or its cells are evidence for one
//   lives/      turns the rows into checked lifetimes
//   leftovers/  refuses, or warns of, whatever was not used and could change the answer
import { checkLeftoverColumns } from "./leftovers/columns.js";
import { checkLeftoverTexts } from "./leftovers/texts.js";
import { Collector } from "./lives/collector.js";
import { findNevadaChart, readNevadaChart } from "./lives/nevada.js";
import { RowReader } from "./lives/rows.js";
import { type Request, refusal } from "./options.js";
import { assignRoles } from "./roles/assign.js";
import type { Reading } from "./table/table.js";
import { tableOfValue } from "./table/values.js";

/** The lifetimes in a file's grid or in a value from code, and how they were found. */
export function interpret(content: unknown, options: Request): Reading {
  const table = tableOfValue(content);
  if (!table.columns[0]?.cells.length) throw refusal`there are no lifetimes in the data`;
  const chart = findNevadaChart(table, options);
  const roles = chart ?? assignRoles(table, options);
  const { layout, stresses, block } = roles;
  const collector = new Collector(table.placeOf, table.columns[0].cells.length);
  const extras = chart
    ? readNevadaChart(table, chart, options, collector)
    : new RowReader(table, roles, options).addTo(collector);
  const used = [...Object.values(layout), ...stresses.values(), ...block];
  const ignored = table.columns.filter((column) => !used.includes(column) && column.holds !== "nothing");
  const names = Object.entries(layout).flatMap(([role, column]) => (column ? [[role, column.name]] : []));
  const columns = names.length > 0 ? Object.fromEntries(names) : { time: "all columns" };
  const ignoredColumns = ignored.map(({ name }) => name);
  const data = collector.finish({ columns, ignoredColumns, assumptions: table.assumptions }, extras);
  const reading = { table, layout, options, ignored, data, rows: collector.rows, recordEndAt: extras.recordEndAt };
  checkLeftoverColumns(reading);
  checkLeftoverTexts(reading);
  if (table.timeUnit) data.reading.timeUnit = table.timeUnit;
  if (table.warnings.length > 0) data.reading.warnings = table.warnings;
  return reading;
}
