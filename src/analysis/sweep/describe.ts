import type { Progress } from "../../core/job.js";
import { columnNames } from "../../display/layout.js";
import { formatCount, formatNumber } from "../../display/numbers.js";
import type { Report, Row } from "../../display/report.js";
import type { SweepResult } from "./types.js";

/** What a sweep knows beyond its rows. */
export interface SweepRecord {
  seed: number;
  seconds: number;
  resumed: number;
  /** About rows in the store from another version. */
  notice?: string;
  damagedLines: number;
}

const MOST_ROWS_SHOWN = 16;
/** Long texts and details, which would crowd the table. */
const UNSHOWN = ["seed", "events", "warning", "error"];

export function describeProgress(
  done: number,
  total: number,
  secondsEach: number,
): Pick<Progress, "fraction" | "detail"> {
  const left =
    Number.isFinite(secondsEach) && secondsEach > 0 ? `, about ${roughly((total - done) * secondsEach)} left` : "";
  return { fraction: done / total, detail: `${done} of ${total}${left}` };
}

function roughly(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 2)} h`;
}

export function describeSweep(
  rows: readonly SweepResult[],
  { seed, seconds, resumed, notice, damagedLines }: SweepRecord,
): Report {
  const hasValues = (name: string) => rows.some((row) => ((row as object as Row)[name] ?? null) !== null);
  const columns = columnNames(rows).filter((name) => !UNSHOWN.includes(name) && hasValues(name));
  return {
    title: `Sweep of ${counted(rows.length, "row")}`,
    facts: {
      effort: `${formatNumber(seconds, 2)} s${resumed > 0 ? `, with ${counted(resumed, "row")} from the store` : ""}`,
      seed: String(seed),
    },
    tables: [{ rows, columns, maxRows: MOST_ROWS_SHOWN }],
    warnings: troublesOf(rows),
    notes: [
      ...(notice ? [notice] : []),
      ...(damagedLines > 0 ? [`Passed over in the store: ${counted(damagedLines, "damaged line")}.`] : []),
    ],
  };
}

/** How many rows have an error or a warning, with the first of each. */
export function troublesOf(rows: readonly SweepResult[]): string[] {
  return (["error", "warning"] as const).flatMap((column) => {
    const troubled = rows.filter((row) => row[column]);
    if (troubled.length === 0) return [];
    const first = `row ${rows.indexOf(troubled[0]) + 1}: ${troubled[0][column]}`;
    return `The column "${column}" is filled in ${troubled.length} of ${counted(rows.length, "row")}, first in ${first}`;
  });
}

function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}
