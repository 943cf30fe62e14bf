import type { Row } from "../../display/report.js";
import type { LifeDataReading } from "./types.js";

/** What was read, as the facts and notes of a report. */
export function describeReading(reading: LifeDataReading): { facts: Row; notes: string[] } {
  const { failures, intervalFailures, survivors, columns, ignoredColumns, assumptions } = reading;
  const used = Object.entries(columns).map(([role, name]) => (name === role ? name : `${name} (as ${role})`));
  const whole = (count: number) => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
  return {
    facts: {
      Failures: whole(failures) + (intervalFailures > 0 ? ` (${whole(intervalFailures)} within intervals)` : ""),
      Survivors: whole(survivors),
      "Columns used": used.join(", ") || undefined,
      "Columns ignored": ignoredColumns.join(", ") || undefined,
    },
    notes: assumptions,
  };
}
