/** What a column can hold. `failures` and `survivors` are separate columns of times, or of counts beside a time. */
export type Role = "time" | "status" | "count" | "left" | "right" | "failures" | "survivors";

/** What a status says of a unit at its time. */
export type Status = "failed" | "survived" | "failedBefore" | "failedWithin";

/** How many units of each kind there are. */
export interface UnitCounts {
  /** All that failed, at a known time or not. */
  failures: number;
  /** Still working when last seen: right-censored. */
  survivors: number;
  /** Those of the failures that were found at the unit's first inspection. */
  leftCensored: number;
  /** Those of the failures that came between two inspections. */
  intervalCensored: number;
}

/** Where life data came from. */
export interface Origin {
  /** The columns used, by their headers, or as `column 2` where there are none. */
  columns: Partial<Record<Role, string>>;
  ignoredColumns: string[];
  /** What was inferred, and every row that was passed over, in sentences. */
  assumptions: string[];
}

/**
 * Checked lifetimes, each known to lie from `left` to `right`. The two are equal for an observed failure; `right` is
 * Infinity for a survivor, and `left` is 0 for a unit that was found already failed.
 */
export interface LifeData {
  left: number[];
  right: number[];
  /** How many units each entry stands for: a whole number, at least 1. */
  counts: number[];
  /** How the data was understood. */
  reading: UnitCounts & Origin;
}

/** At least one lifetime, and none from 0 to 0 or from 0 to Infinity. */
export type Entries = Omit<LifeData, "reading">;
