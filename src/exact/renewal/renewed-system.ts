import { LimitError, MethodError } from "../../core/errors.js";
import type { Distribution } from "../../distributions/types.js";
import { integral } from "../average.js";
import type { Budget } from "../budget.js";
import type { Chance } from "../chances.js";
import type { ChancesAt } from "../leaves/leaf.js";
import type { Curve } from "../quadrature.js";
import type { ExactQuestion } from "../types.js";
import type { Work } from "../work.js";
import { countRenewals, MOST_RELATIVE_ERROR, TOLERANCE } from "./cycle.js";
import { Piecewise } from "./piecewise.js";
import { RemainingLife } from "./remaining-life.js";
import { sinceLast } from "./schedule.js";

/** Past this many mean gaps, the errors of the tables add up to too much. */
const MOST_GAPS = MOST_RELATIVE_ERROR / TOLERANCE / 10;

type Weight = (chance: Chance, time: number) => number;

/**
 * A system that every inspection makes as new, and that nothing else restores. All its measures follow from the gaps
 * between inspections and from the chances of the same system left alone, which are far easier to find.
 */
export class RenewedSystem {
  private readonly gap: RemainingLife;
  /** Gaps that last longer than this are too rare to matter. */
  private readonly longest: number;

  constructor(
    private readonly leftAlone: ChancesAt,
    every: Distribution,
    private readonly budget: Budget,
  ) {
    this.gap = new RemainingLife(every);
    this.longest = Math.max(...this.gap.landmarks);
    if (!(this.longest < 1e9 * this.gap.law.mean))
      throw new MethodError("the time between inspections has too long a tail");
  }

  async measure({ measure, times }: ExactQuestion): Promise<number[]> {
    const { gap } = this;
    if (times) {
      const values: number[] = [];
      for (const time of times) values.push(Math.min(1, await this.chanceAt(time, measure === "unreliability")));
      return values;
    }
    if (measure === "unavailability")
      return [(await this.overGap(({ down }, time) => down * gap.survival(time))) / gap.law.mean];
    const failsInGap =
      gap.fixed === undefined ? await this.overGap(this.foundDown) : (await this.leftAlone([gap.fixed]))[0].down;
    const length = measure === "mtbf" ? gap.law.mean : await this.overGap(({ up }, time) => up * gap.survival(time));
    return [length / failsInGap];
  }

  /** The density of a gap that ends with the system down. */
  private readonly foundDown: Weight = ({ down }, time) => (down > 0 ? down * this.gap.density(time) : 0);

  private overGap(weight: Weight): Promise<number> {
    return integral(this.curveOf(weight), 0, this.longest, this.gap.landmarks);
  }

  private curveOf(weight: Weight): Curve {
    return async (times) => (await this.leftAlone(times)).map((chance, i) => weight(chance, times[i]));
  }

  /** The chance of being down at a time or, if `ever`, of having been. */
  private async chanceAt(time: number, ever: boolean): Promise<number> {
    const { gap } = this;
    if (gap.fixed !== undefined) {
      const since = sinceLast({ first: 0, every: gap.fixed }, time);
      const [latest, whole] = await this.leftAlone([since, gap.fixed]);
      const gaps = ever ? Math.round((time - since) / gap.fixed) : 0;
      return gaps > 0 ? -Math.expm1(gaps * Math.log1p(-whole.down) + Math.log1p(-latest.down)) : latest.down;
    }
    if (time === 0) return 0;
    if (time > MOST_GAPS * gap.law.mean)
      throw new LimitError(`the time is more than ${Math.round(MOST_GAPS)} gaps between inspections`);
    const stillDown = await this.tabulate(({ down }, since) => down * gap.survival(since), time);
    const foundDown = ever ? await this.tabulate(this.foundDown, time) : undefined;
    const value = await this.budget.run("the renewal equation", this.solve(time, stillDown, foundDown));
    if (value >= (10 * TOLERANCE * stillDown.largest) / MOST_RELATIVE_ERROR) return value;
    throw new LimitError(`the renewal equation cannot be solved accurately at ${time}`);
  }

  /** For a first failure, only the gaps that end with the system up start it anew. */
  private *solve(end: number, stillDown: Piecewise, foundDown: Piecewise | undefined): Work<number> {
    const found = (time: number) => foundDown?.integralUntil(time) ?? 0;
    const tableOf = (f: (time: number) => number, scale: number) =>
      Piecewise.of(f, { end, tolerance: 2 * TOLERANCE * scale, cost: 20, landmarks: this.gap.landmarks.slice(3) });
    const inGap = yield* tableOf((time) => found(time) + stillDown.at(time), found(end) + stillDown.largest);
    const gaps = yield* tableOf((time) => this.gap.cdf(time) - found(time), 0.5);
    return inGap.last + (yield* countRenewals(gaps, gaps, end, 1)).convolvedAt(inGap, end);
  }

  private async tabulate(weight: Weight, end: number): Promise<Piecewise> {
    const landmarks = this.gap.landmarks.slice(3).filter((time) => time < end);
    // A chain need not be followed to times that no gap reaches.
    const curve = async (times: readonly number[]) => {
      const values = await this.curveOf(weight)(times.filter((time) => time <= this.longest));
      return times.map((_, i) => values[i] ?? 0);
    };
    const scale = Math.max(1e-290, ...(await curve([...landmarks, end].sort((a, b) => a - b))));
    return Piecewise.ofCurve(curve, { end, tolerance: TOLERANCE * scale, landmarks });
  }
}
