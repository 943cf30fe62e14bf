import { lawOf } from "../../distributions/law.js";
import type { Law } from "../../distributions/types.js";
import type { Random } from "../../math/random.js";
import { constantRate } from "../../model/groups.js";
import type { History } from "./history.js";
import { HIDDEN, type State } from "./state.js";

/** Keeps `state.visits` up to date. A visit that can find nothing is not booked, so quiet spells cost no events. */
export class Calendar {
  /** By unit: the indices of the inspections that cover it. */
  readonly inspectionsOf: (number[] | undefined)[] = [];
  private readonly laws: (Law | undefined)[];
  private readonly isBookedOnDemand: boolean[];

  constructor(
    private readonly state: State,
    private readonly history: History,
    private readonly random: Random,
  ) {
    const { schedules, groupOf } = state;
    this.laws = schedules.map(({ every }) => (typeof every === "number" ? undefined : lawOf(every)));
    this.isBookedOnDemand = schedules.map(({ units, every, first, renews, replaces }) => {
      const needsNoPast = typeof every === "number" || (first === undefined && constantRate(every) !== undefined);
      return needsNoPast && !replaces && !(renews && units.some((unit) => groupOf[unit].wears));
    });
    state.model.inspections.forEach(({ units }, index) => {
      for (const unit of units) this.inspectionsOf[unit] = [...(this.inspectionsOf[unit] ?? []), index];
    });
  }

  /** Books each schedule's first visit from now on. Random gaps start now. */
  start(): void {
    const { schedules, time } = this.state;
    for (let index = 0; index < schedules.length; index++) {
      if (this.isBookedOnDemand[index]) continue;
      const { first = -1 } = schedules[index];
      this.book(index, first >= time ? first : this.nextVisit(index, true));
    }
  }

  /** Call when a unit has failed unseen. */
  expect(unit: number): void {
    for (const index of this.inspectionsOf[unit] ?? []) {
      const isDue = this.state.schedules[index].detects > 0 && this.state.visits.keyOf(index) === Infinity;
      if (isDue) this.book(index, this.nextVisit(index, true));
    }
  }

  /** Call after a visit. */
  bookNext(index: number): void {
    const { schedules, status } = this.state;
    const isNeeded = !this.isBookedOnDemand[index] || schedules[index].units.some((unit) => status[unit] === HIDDEN);
    this.book(index, isNeeded ? this.nextVisit(index, false) : Infinity);
  }

  /** The time until a unit is next inspected: known if it is booked or periodic, and otherwise the mean. */
  waitForInspection(unit: number): number {
    const { visits, time } = this.state;
    let wait = Infinity;
    for (const index of this.inspectionsOf[unit] ?? []) {
      const booked = visits.keyOf(index) - time;
      wait = Math.min(
        wait,
        booked < Infinity ? booked : (this.laws[index]?.mean ?? this.nextVisit(index, true) - time),
      );
    }
    return wait;
  }

  private nextVisit(index: number, mayBeNow: boolean): number {
    const { time, schedules } = this.state;
    const { every, first = 0 } = schedules[index];
    if (typeof every !== "number") return time + (this.laws[index] as Law).sample(this.random);
    const passed = Math.max(0, Math.floor((time - first) / every));
    for (let count = passed; count - passed < 3 && count < 2 ** 53; count++) {
      const visit = first + count * every;
      if (visit > time || (mayBeNow && visit === time)) return visit;
    }
    // The interval is lost in the clock's last digits.
    return time * (1 + 2 * Number.EPSILON);
  }

  book(index: number, time: number): void {
    this.history.protectVisit(index);
    this.state.visits.set(index, time);
  }
}
