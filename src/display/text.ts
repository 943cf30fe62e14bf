import { formatNumber } from "./numbers.js";
import type { Report } from "./report.js";

const cell = (value: unknown): string => (typeof value === "number" ? formatNumber(value) : String(value));

export function reportToText({ title, facts = {}, tables = [], warnings = [], notes = [] }: Report): string {
  return [
    ...(title ? [title] : []),
    ...Object.entries(facts).flatMap(([label, value]) => (value === undefined ? [] : [`  ${label}  ${cell(value)}`])),
    ...tables.flatMap(({ rows }) => rows.map((row) => Object.values(row).map(cell).join("  "))),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...notes,
  ].join("\n");
}
