import { checkOptionNames, checkPositive } from "../../core/checks.js";
import { LimitError } from "../../core/errors.js";
import { withReport } from "../../display/displayable.js";
import { formatCount, formatNumber, formatPercent } from "../../display/numbers.js";
import { lawOf } from "../../distributions/law.js";
import type { Law } from "../../distributions/types.js";
import type { Interval } from "../../math/interval.js";
import { Random } from "../../math/random.js";
import { valuesAt } from "../family-fit.js";
import { chooseModel, repairRegionOf } from "./fit-repairs.js";
import type { RepairFit, RepairModel } from "./types.js";

const MOST_RUNS = 4000;
const FEWEST_RUNS = 200;
/** Runs are fewer for a large fleet, so as to simulate about this many lives. */
const USUAL_LIVES = 4e6;
const MOST_FAILURES = 500_000;
/** A run whose parameters give this many times the usual failures is cut short. */
const RUNAWAY = 100;

/** The further failures of a unit, whose last was at `last`, as its operating time goes on from `now`. */
export function* failuresAfter(
  law: Law,
  improvement: number,
  last: number,
  now: number,
  random: Random,
): Generator<number> {
  let time = now + law.residualLife(now - improvement * last, random.exponential());
  for (; ; time += law.residualLife((1 - improvement) * time, random.exponential())) yield time;
}

/**
 * How many failures all the units of a repair log will have while each runs for a further `time`. The interval is for
 * the count itself: it allows both for chance and for the doubt in the fitted parameters. It is simulated, with a fixed seed.
 *
 * @example
 * futureFailures(fitRepairs({ units: [{ failures: [410, 760, 905, 1130, 1250], end: 1300 }] }), { time: 500 });
 */
export function futureFailures(fitted: RepairFit, options: { time: number; model?: RepairModel }): Interval {
  checkOptionNames("futureFailures", options, ["time", "model"]);
  const time = checkPositive("time", options.time);
  const chosen = chooseModel(fitted, options.model);
  const region = repairRegionOf(fitted, chosen);
  const { units } = fitted.data;
  const random = new Random(1, "futureFailures");
  const countAt = (point: number[], most: number): number => {
    const { shape, scale, improvement = chosen.improvement } = valuesAt(region.peak, point);
    const law = lawOf({ family: "weibull", shape, scale });
    let count = 0;
    for (const { failures, end } of units) {
      for (const next of failuresAfter(law, improvement, failures.at(-1) ?? 0, end, random)) {
        if (!(next <= end + time)) break;
        if (++count > most) return Infinity;
      }
    }
    return count;
  };
  const first = countAt(region.peak.point, MOST_FAILURES);
  if (first === Infinity)
    throw new LimitError(`over ${formatCount(MOST_FAILURES)} failures are expected; ask for a shorter time`);
  const length = Math.max(FEWEST_RUNS, Math.min(MOST_RUNS, Math.round(USUAL_LIVES / (first + units.length))));
  const atEstimate = Array.from({ length }, () => countAt(region.peak.point, Infinity));
  const value = atEstimate.reduce((sum, count) => sum + count) / length;
  const counts = Float64Array.from({ length }, () => countAt(region.draw(random), RUNAWAY * (value + 1))).sort();
  const outside = Math.floor((length * (1 - fitted.confidence)) / 2);
  return withReport({ value, lower: counts[outside], upper: counts[length - 1 - outside] }, ({ lower, upper }) => ({
    title: `${formatNumber(value, 3)} failures are expected if each unit runs for ${formatNumber(time)} more`,
    facts: {
      [`${formatPercent(fitted.confidence)} prediction interval`]: `${formatNumber(lower)} to ${formatNumber(upper)}`,
      units: formatCount(units.length),
      model: chosen.model,
    },
  }));
}
