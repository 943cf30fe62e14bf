/** What a column can hold. `failures` and `survivors` are separate columns of times, or of counts beside a time. */
export type Role = "time" | "status" | "count" | "left" | "right" | "failures" | "survivors";

/** How life data was understood. */
export interface LifeDataReading {
  /** Units that failed, at a known time or within an interval. */
  failures: number;
  /** How many of the failures are known only to lie in an interval, or before a time. */
  intervalFailures: number;
  /** Units that were still working when last seen. */
  survivors: number;
  /** The columns used, by their headers, or as `column 2` where there are none. */
  columns: Partial<Record<Role, string>>;
  ignoredColumns: string[];
  /** What was inferred, and every row that was passed over, in sentences. */
  assumptions: string[];
}

/**
 * Lifetimes, each known to lie from `left` to `right`. The two are equal for an observed failure; `right` is Infinity
 * for a survivor, and `left` is 0 for a unit that was found already failed.
 */
export interface LifeData {
  left: number[];
  right: number[];
  /** How many units each entry stands for: a whole number, at least 1. */
  counts: number[];
  /** Present on all that `toLifeData` and `readLifeData` return. */
  reading?: LifeDataReading;
}

/** Life data that has been checked. It has at least one entry, and none from 0 to 0 or from 0 to Infinity. */
export type CheckedLifeData = Required<LifeData>;
