import type { Row } from "../../display/report.js";
import type { LifeData } from "./types.js";

/** What was read, as the facts and notes of a report. */
export function describeReading(reading: LifeData["reading"]): { facts: Row; notes: string[] } {
  const { failures, survivors, leftCensored, intervalCensored, columns, ignoredColumns, assumptions } = reading;
  const untimed = leftCensored + intervalCensored;
  const used = Object.entries(columns).map(([role, name]) =>
    name.toLowerCase() === role ? name : `${name} (as ${role})`,
  );
  const whole = (count: number) => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
  return {
    facts: {
      failures: whole(failures) + (untimed > 0 ? ` (${whole(untimed)} within intervals)` : ""),
      survivors: whole(survivors),
      "columns used": used.join(", ") || undefined,
      "columns ignored": ignoredColumns.join(", ") || undefined,
    },
    notes: assumptions,
  };
}
