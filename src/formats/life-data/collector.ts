import { refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { withReport } from "../../display/displayable.js";
import { describeReading } from "./describe.js";
import { noteSkipped } from "./table.js";
import type { Entries, LifeData, Origin, UnitCounts } from "./types.js";

/** Checks and gathers entries, whatever form they came in. */
export class Collector {
  private readonly left: number[] = [];
  private readonly right: number[] = [];
  private readonly counts: number[] = [];
  private readonly withoutUnits: number[] = [];
  private readonly neverUsed: number[] = [];

  constructor(private readonly placeOf: (row: number) => string) {}

  add(row: number, left: number, right: number, count: number): void {
    if (!(left > 0 && left < Infinity && right >= left && count >= 1 && Number.isSafeInteger(count))) {
      this.check(row, left, right, count);
      const leftOut = count === 0 ? this.withoutUnits : left === 0 && right === Infinity ? this.neverUsed : undefined;
      if (leftOut) {
        leftOut.push(row);
        return;
      }
    }
    this.left.push(left === 0 ? 0 : left);
    this.right.push(right);
    this.counts.push(count);
  }

  finish(origin: Origin): LifeData {
    const source = { placeOf: this.placeOf, assumptions: [...origin.assumptions] };
    noteSkipped(source, this.withoutUnits, "for a count of 0");
    noteSkipped(source, this.neverUsed, "since a survivor at time 0 says nothing");
    return lifeDataOf(
      { left: this.left, right: this.right, counts: this.counts },
      { ...origin, assumptions: source.assumptions },
    );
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
      throw new InputError(
        `${this.placeOf(row)}: a failure at time 0 fits no life distribution; ` +
          "remove it, or give the interval from 0 to when it was found",
      );
    }
  }
}

/** Life data from entries that are known to be sound. */
export function lifeDataOf(entries: Entries, origin: Origin): LifeData {
  if (entries.left.length === 0) throw new InputError("there are no lifetimes in the data");
  const reading = { ...countUnits(entries), ...origin };
  return withReport({ ...entries, reading }, () => ({ title: "Life data", ...describeReading(reading) }));
}

function countUnits({ left, right, counts }: Entries): UnitCounts {
  const units = { failures: 0, survivors: 0, leftCensored: 0, intervalCensored: 0 };
  for (let i = 0; i < left.length; i++) {
    if (right[i] === Infinity) units.survivors += counts[i];
    else {
      units.failures += counts[i];
      if (left[i] === 0) units.leftCensored += counts[i];
      else if (left[i] < right[i]) units.intervalCensored += counts[i];
    }
  }
  return units;
}
