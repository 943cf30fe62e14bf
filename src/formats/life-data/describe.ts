import type { Row } from "../../display/report.js";
import type { LifeData, Origin } from "./types.js";

/** Where data came from, as the facts and notes of a report. */
export function describeOrigin({ columns, ignoredColumns, assumptions }: Origin): { facts: Row; notes: string[] } {
  const describe = ([role, name]: string[]) => (name.toLowerCase() === role ? name : `${name} (as ${role})`);
  const used = Object.entries(columns).map(([role, name]) => describe([role.replace("asOf", "end of record"), name]));
  // These are the fields of `lifetimes`, which leave nothing to check.
  const isSimulated = columns.time === "times" && columns.status === "failed" && used.length === 2;
  const facts = {
    "columns used": isSimulated ? undefined : used.join(", ") || undefined,
    "columns ignored": ignoredColumns.join(", ") || undefined,
  };
  return { facts, notes: assumptions };
}

/** What was read, likewise. */
export function describeReading(reading: LifeData["reading"]): { facts: Row; notes: string[] } {
  const { facts, notes } = describeOrigin(reading);
  const whole = (count: number) => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
  const untimed = reading.leftCensored + reading.intervalCensored;
  const failures = whole(reading.failures) + (untimed > 0 ? ` (${whole(untimed)} within intervals)` : "");
  return { facts: { failures, survivors: whole(reading.survivors), ...facts }, notes };
}
