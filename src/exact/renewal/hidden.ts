import type { Chance } from "../chances.js";
import { NEARLY_SURE } from "../leaves/leaf.js";
import type { Work } from "../work.js";
import { cycleUntil, ERRORS_ADDED, MOST_RELATIVE_ERROR, TOLERANCE } from "./cycle.js";
import { chanceDuring, chanceOfEnding, OVERLAP_COST } from "./overlap.js";
import type { Piecewise } from "./piecewise.js";
import type { RemainingLife } from "./remaining-life.js";
import { hasCome, type Schedule, sinceLast, timesOf } from "./schedule.js";

/** A repair, or a cycle, that is this unlikely to be still going on is taken to be over. */
const OVER = 1e-16;

/** How a unit stands just after an inspection, or at time 0. */
interface Standing {
  time: number;
  /** The chance that it has failed unseen. */
  hidden: number;
  /** The chance that it is up in its first life or, if that is exponential, in any that `repairs` leaves out. */
  settled: number;
  /** Repairs that have begun, by how long ago and their chance. */
  repairs: { ago: number; chance: number }[];
}

/**
 * A unit whose failures stay hidden until an inspection finds them. A repair can begin only at an inspection, so the
 * renewal equation is a sum over earlier inspections, and none of its terms is negative.
 */
export class HiddenFailures {
  private readonly cost: number;
  private readonly standings: Standing[] = [{ time: 0, hidden: 0, settled: 1, repairs: [] }];
  /** A repair that began longer ago than this needs no term of its own. */
  private readonly memory: number;
  /** The distribution of a repair and a life together, as far as it has been needed. */
  private cycle: { end: number; table: Piecewise } | undefined;
  private longRun: Standing | undefined;

  constructor(
    private readonly life: RemainingLife,
    private readonly repair: RemainingLife,
    private readonly age: number,
    private readonly inspections: readonly (Schedule & { detects: number })[],
  ) {
    this.cost = this.repair.fixed === undefined ? OVERLAP_COST : 3;
    const longest = ({ law }: RemainingLife) => law.inverseLogSurvival(Math.log(OVER));
    this.memory = longest(repair) + (this.life.isMemoryless ? 0 : longest(life));
  }

  /** The inspections, and the ends of repairs of a fixed length. */
  breaks(end: number, isLongRun: boolean): number[] {
    const delays = [0, this.repair.fixed ?? 0];
    return this.inspections.flatMap(({ first, every }) =>
      delays.flatMap((delay) => timesOf({ first: first + delay, every }, end, isLongRun)),
    );
  }

  *chancesAt(times: readonly number[]): Work<Chance[]> {
    const { standings } = this;
    const inspections = this.inspections
      .flatMap(({ detects, ...schedule }) =>
        timesOf(schedule, times[times.length - 1]).map((time) => ({ time, detects })),
      )
      .sort((a, b) => a.time - b.time);
    for (const { time, detects } of inspections.slice(standings.length - 1)) {
      standings.push(yield* this.inspect(standings[standings.length - 1], time, detects));
    }
    const chances: Chance[] = [];
    let latest = 0;
    for (const time of times) {
      while (latest + 1 < standings.length && hasCome(standings[latest + 1].time, time)) latest++;
      chances.push(yield* this.chanceAfter(standings[latest], Math.max(0, time - standings[latest].time)));
    }
    return chances;
  }

  /** In the long run, under a single schedule. */
  *settledAt(times: readonly number[]): Work<Chance[]> {
    this.longRun ??= yield* this.settle();
    const chances: Chance[] = [];
    for (const time of times) chances.push(yield* this.chanceAfter(this.longRun, sinceLast(this.inspections[0], time)));
    return chances;
  }

  private *inspect(before: Standing, time: number, detects: number): Work<Standing> {
    const span = time - before.time;
    const failed = before.hidden + (yield* this.failuresAfter(before, span, before.hidden));
    let settled = before.settled * this.lifeLeft(before).survival(span);
    const repairs = [{ ago: 0, chance: detects * failed }];
    for (const repair of before.repairs) {
      const ago = repair.ago + span;
      if (ago <= this.memory) repairs.push({ ago, chance: repair.chance });
      else if (this.life.isMemoryless) settled += repair.chance * chanceDuring(this.repair, this.life, ago);
    }
    return { time, hidden: (1 - detects) * failed, settled, repairs };
  }

  /** Every inspection begins a repair with the same chance: one over the mean number of periods between repairs. */
  private *settle(): Work<Standing> {
    const [{ every, detects }] = this.inspections;
    if (detects === 0) return { time: 0, hidden: 1, settled: 0, repairs: [] };
    const missed = (1 - detects) / detects;
    let periods = missed;
    let count = 0;
    for (; count * every <= this.memory; count++) {
      periods += this.repair.survival(count * every) + chanceDuring(this.repair, this.life, count * every);
      yield this.cost;
    }
    const rest = this.life.isMemoryless
      ? chanceDuring(this.repair, this.life, count * every) / this.life.cdf(every)
      : 0;
    const chance = 1 / (periods + rest);
    const repairs = Array.from({ length: count }, (_, i) => ({ ago: i * every, chance }));
    return { time: 0, hidden: missed * chance, settled: rest * chance, repairs };
  }

  private *chanceAfter(standing: Standing, span: number): Work<Chance> {
    let down = standing.hidden;
    for (const { ago, chance } of standing.repairs) down += chance * this.repair.survival(ago + span);
    down += yield* this.failuresAfter(standing, span, down);
    if (down < NEARLY_SURE) return { down, up: 1 - down };
    let up = standing.settled * this.lifeLeft(standing).survival(span);
    for (const { ago, chance } of standing.repairs) up += chance * chanceDuring(this.repair, this.life, ago + span);
    return { down: 1 - up, up };
  }

  /** Accurate enough to be added to `besides`. A table of cycles is quick, and integrals keep their digits. */
  private *failuresAfter(standing: Standing, span: number, besides: number): Work<number> {
    const { repair, life } = this;
    const { settled, repairs } = standing;
    const ofSettled = settled > 0 ? settled * this.lifeLeft(standing).cdf(span) : 0;
    const sum = (term: (ago: number) => number) =>
      repairs.reduce((total, { ago, chance }) => total + chance * term(ago), 0);
    const reach = repairs.reduce((most, { ago }) => Math.max(most, ago + span), 0);
    if (repair.fixed === undefined && life.cdf(reach) > 0) {
      const { end, table } = yield* this.cycleReaching(reach);
      const failed = ofSettled + sum((ago) => Math.max(0, table.at(ago + span) - table.at(ago)));
      yield 3 * repairs.length;
      const error =
        ERRORS_ADDED * TOLERANCE * life.cdf(end) * repairs.reduce((most, { chance }) => Math.max(most, chance), 0);
      if (error * Math.sqrt(repairs.length) <= MOST_RELATIVE_ERROR * (failed + besides)) return failed;
    }
    yield this.cost * repairs.length;
    return ofSettled + sum((ago) => chanceOfEnding(repair, life, ago, span));
  }

  private *cycleReaching(time: number): Work<{ end: number; table: Piecewise }> {
    if (this.cycle && this.cycle.end >= time) return this.cycle;
    const end = 4 * time;
    this.cycle = { end, table: yield* cycleUntil(end, this.life, this.repair, TOLERANCE * this.life.cdf(end)) };
    return this.cycle;
  }

  private lifeLeft({ time }: Standing): RemainingLife {
    return this.life.after(this.age + time);
  }
}
