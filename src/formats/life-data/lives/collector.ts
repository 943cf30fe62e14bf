import { quote, refuse } from "../../../core/checks.js";
import { withReport } from "../../../display/displayable.js";
import { describeReading } from "../describe.js";
import { refusal } from "../options.js";
import { noteSkipped } from "../table/table.js";
import type { Entries, LifeData, Origin, UnitCounts } from "../types.js";

/** What else is known of each row. */
export interface Extras {
  modeAt?: (row: number) => string;
  stresses?: [name: string, levelAt: (row: number) => number][];
  /** The age of a row's unit on the as-of date. */
  recordEndAt?: (row: number) => number | undefined;
}

/** Checks and gathers lifetimes, whatever form they came in. */
export class Collector {
  /** The row that each lifetime came from. */
  readonly rows: number[];
  private readonly lives: Entries;
  private length = 0;
  private readonly withoutUnits: number[] = [];
  private readonly neverUsed: number[] = [];

  /** The lists start at their likely length, since growing them would leave as much again for the garbage collector. */
  constructor(
    private readonly placeOf: (row: number) => string,
    likely: number,
  ) {
    this.rows = new Array(likely);
    this.lives = { left: new Array(likely), right: new Array(likely), counts: new Array(likely) };
  }

  add(row: number, left: number, right: number, count: number, entry = 0): void {
    if (!(left > 0 && left < Infinity && right >= left && count >= 1 && Number.isSafeInteger(count))) {
      this.check(row, left, right, count);
      if (count === 0) return void this.withoutUnits.push(row);
      if (right === Infinity && entry === 0) return void this.neverUsed.push(row);
    }
    if (entry !== 0) {
      if (!(entry > 0 && entry < right && (entry <= left || (left === 0 && right < Infinity)))) {
        refuse(`${this.placeOf(row)}: the age at entry`, `from 0 to before the unit's time, ${left || right}`, entry);
      }
      this.lives.entry ??= new Array(this.rows.length).fill(0);
    }
    const { lives, length: i } = this;
    this.rows[this.length++] = row;
    lives.left[i] = Math.max(left, entry, 0);
    lives.right[i] = right;
    lives.counts[i] = count;
    if (lives.entry) lives.entry[i] = entry;
  }

  finish(origin: Origin, { modeAt, stresses = [] }: Extras = {}): LifeData {
    const { rows, lives, placeOf } = this;
    for (const list of [rows, ...Object.values(lives)] as number[][]) list.length = this.length;
    if (rows.length === 0) throw refusal`there are no lifetimes in the data`;
    const source = { placeOf, assumptions: [...origin.assumptions] };
    noteSkipped(source, this.withoutUnits, "for a count of 0");
    noteSkipped(source, this.neverUsed, "since a survivor at time 0 says nothing");
    const reading = { ...countUnits(lives), ...origin, assumptions: source.assumptions };
    const data: LifeData = { ...lives, reading };
    const modeOf = (row: number) => modeAt?.(row) || refuse(`${placeOf(row)}: a failure's mode`, "given", "");
    if (modeAt) data.modes = rows.map((row, i) => (lives.right[i] === Infinity ? "" : modeOf(row)));
    for (const [name, levelAt] of stresses) {
      const levels = rows.map(levelAt);
      const odd = levels.findIndex((level) => !Number.isFinite(level));
      if (odd >= 0) refuse(`${placeOf(rows[odd])}: ${quote(name)}`, "a finite number", levels[odd]);
      data.stresses = { ...data.stresses, [name]: levels };
    }
    return withReport(data, () => ({ title: "Life data", ...describeReading(reading), warnings: reading.warnings }));
  }

  private check(row: number, left: number, right: number, count: number): void {
    const complain = (what: string, demand: string, value: number) =>
      refuse(`${this.placeOf(row)}: ${what}`, demand, value);
    if (!(left < Infinity)) complain("a time", "a finite number", left);
    if (Number.isNaN(right)) complain("a time", "a number", right);
    if (left < 0 || right < 0) complain("a time", "positive", left < 0 ? left : right);
    if (right < left) complain("an interval's right end", `at least its left end, ${left}`, right);
    if (!Number.isSafeInteger(count) || count < 0) complain("a count", "a whole number, zero or more", count);
    if (right === 0 && count > 0) {
      throw refusal`${this.placeOf(row)}: a failure at time 0 fits no life distribution; remove it, or give the
        interval from 0 to when it was found`;
    }
  }
}

function countUnits({ left, right, counts }: Entries): UnitCounts {
  const units = { failures: 0, survivors: 0, leftCensored: 0, intervalCensored: 0 };
  for (let i = 0; i < left.length; i++) {
    if (right[i] === Infinity) units.survivors += counts[i];
    else units.failures += counts[i];
    if (left[i] < right[i] && right[i] < Infinity) units[left[i] ? "intervalCensored" : "leftCensored"] += counts[i];
  }
  return units;
}
