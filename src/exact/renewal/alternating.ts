import { LimitError } from "../../core/errors.js";
import type { Chance } from "../chances.js";
import type { Work } from "../work.js";
import { convolutionCost, countRenewals, cycleUntil, ERRORS_ADDED, MOST_RELATIVE_ERROR, TOLERANCE } from "./cycle.js";
import { chanceDuring, OVERLAP_COST } from "./overlap.js";
import { Piecewise } from "./piecewise.js";
import type { RemainingLife } from "./remaining-life.js";

/** Numbers of mean cycles at which the chances are compared with the long run. They share no rhythm. */
const SETTLING = [50, 55.317, 61.771];

/** What is known up to some time. */
interface Tables {
  end: number;
  /** The expected number of repairs that are over. */
  renewals: Piecewise;
  /** From a renewal: the chance of being in the first repair, and in the first life. */
  down: Piecewise;
  up?: Piecewise;
}

/**
 * A unit that alternates between lives and repairs, and is new after each. It is down at t in its first repair, or in the
 * first after a renewal at u: D(t) = d₁(t) + ∫ d(t − u) dN(u). No term is negative, so a small chance keeps its digits.
 */
export class AlternatingRenewal {
  private readonly firstLife: RemainingLife;
  private readonly cycle: number;
  private readonly longRun: Chance;
  private readonly tables: Tables[] = [];
  private settles: boolean | undefined;

  constructor(
    private readonly name: string,
    private readonly life: RemainingLife,
    private readonly repair: RemainingLife,
    age: number,
  ) {
    this.firstLife = life.after(age);
    this.cycle = life.law.mean + repair.law.mean;
    this.longRun = { down: repair.law.mean / this.cycle, up: life.law.mean / this.cycle };
  }

  /** The latest time goes first, as its tables serve most of the others. */
  *chancesAt(times: readonly number[]): Work<Chance[]> {
    const chances: Chance[] = [];
    for (const time of times.toReversed()) {
      const isSettled = time > 2 * SETTLING[0] * this.cycle && (yield* this.hasSettled());
      chances.push(isSettled ? this.longRun : yield* this.chanceAt(time));
    }
    return chances.reverse();
  }

  private *hasSettled(): Work<boolean> {
    const isNear = (chance: Chance, side: keyof Chance) => Math.abs(chance[side] / this.longRun[side] - 1) < 1e-8;
    this.settles ??= (yield* this.chancesAt(SETTLING.map((cycles) => cycles * this.cycle))).every(
      (chance) => isNear(chance, "down") && isNear(chance, "up"),
    );
    return this.settles;
  }

  private *chanceAt(time: number): Work<Chance> {
    if (this.firstLife.cdf(time) < 1e-280) return { down: this.firstLife.cdf(time), up: 1 };
    const down = yield* this.solve("down", time, chanceDuring(this.firstLife, this.repair, time));
    const up = down < 0.5 ? 1 - down : yield* this.solve("up", time, this.firstLife.survival(time));
    return { down: down < 0.5 ? down : 1 - up, up };
  }

  /** Tables that reach far past a time may be too coarse for it, and then it gets its own. */
  private *solve(side: keyof Chance, time: number, inFirstCycle: number): Work<number> {
    if (time <= (this.repair.fixed ?? 0)) return inFirstCycle;
    let tables = this.tables.findLast(({ end }) => end >= time);
    for (;;) {
      tables ??= yield* this.tabulate(time);
      const { end, renewals } = tables;
      tables[side] ??= yield* Piecewise.of((since) => this.life.survival(since), {
        end,
        tolerance: TOLERANCE,
        cost: 1,
      });
      const kernel = tables[side] as Piecewise;
      const value = inFirstCycle + renewals.convolvedAt(kernel, time);
      yield this.costOfRepair + convolutionCost(renewals, kernel);
      const error = ERRORS_ADDED * TOLERANCE * Math.max(renewals.last, this.firstLife.cdf(end)) * kernel.largest;
      if (error <= MOST_RELATIVE_ERROR * value) return value;
      if (end === time)
        throw new LimitError(`the renewal equation of ${this.name} cannot be solved accurately at ${time}`);
      tables = undefined;
    }
  }

  private *tabulate(end: number): Work<Tables> {
    const { life, repair } = this;
    const inRepair = (time: number) => chanceDuring(life, repair, time);
    const landmarks = [...life.landmarks, repair.law.quantile(0.6)].filter((time) => time < end);
    const tolerance = TOLERANCE * Math.max(1e-280, ...[end, ...landmarks].map(inRepair));
    const down = yield* Piecewise.of(inRepair, { end, tolerance, landmarks, cost: this.costOfRepair });
    const tables = { end, down, renewals: yield* this.renewalsUntil(end) };
    this.tables.push(tables);
    this.tables.sort((a, b) => b.end - a.end);
    return tables;
  }

  private *renewalsUntil(end: number): Work<Piecewise> {
    const { firstLife, life, repair } = this;
    const scale = firstLife.cdf(end);
    const first = yield* cycleUntil(end, firstLife, repair, TOLERANCE * scale);
    return yield* countRenewals(
      first,
      firstLife === life ? first : yield* cycleUntil(end, life, repair, TOLERANCE),
      end,
      scale,
    );
  }

  private get costOfRepair(): number {
    return (this.repair.fixed ?? this.life.fixed) === undefined ? OVERLAP_COST : 10;
  }
}
