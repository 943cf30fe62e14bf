/**
 * What a column can hold. `failures` and `survivors` are separate columns of times, or of counts beside a time.
 * `start` and `asOf` are the dates on which a unit's life began and its record ends.
 */
export type Role = "time" | "status" | "count" | "left" | "right" | "failures" | "survivors" | ExtraRole;
type ExtraRole = "start" | "asOf" | "entry" | "mode" | "unit";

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
  /** The unit of the times, where they were worked out from dates. */
  timeUnit?: string;
  /** What was not used and could change the answer, if there is any such thing. */
  warnings?: string[];
}

/**
 * Checked lifetimes, each known to lie from `left` to `right`. The two are equal for an observed failure; `right` is
 * Infinity for a survivor, and `left` is 0 for a unit that was found already failed.
 */
export interface LifeData {
  left: number[];
  right: number[];
  /** How many units each lifetime stands for: a whole number, at least 1. */
  counts: number[];
  /** With late entry, the age from which each unit was watched: at most `left`, and below `right`. */
  entry?: number[];
  /** Each failure's mode, and `""` for each survivor. */
  modes?: string[];
  /** The level of each stress for each lifetime, by the stress's column. */
  stresses?: Record<string, number[]>;
  /** How the data was understood. */
  reading: UnitCounts & Origin;
}

/** At least one lifetime, and none from 0 to 0 or from 0 to Infinity. */
export type Entries = Omit<LifeData, "reading">;

/** The failures of units that are repaired, at each unit's total operating time. */
export interface RepairHistories {
  /** `failures` never fall, and `end`, where the unit's record stops, is no earlier than the last. */
  units: { name: string; failures: number[]; end: number }[];
  /** How the data was understood. */
  reading: Origin;
}
