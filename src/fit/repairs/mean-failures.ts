import type { RepairHistories } from "../../formats/life-data/types.js";
import { normalQuantile, normalSurvival } from "../../math/normal.js";
import { studentQuantile } from "../../math/student.js";
import type { RepairFit, TrendTest } from "./types.js";

type Units = RepairHistories["units"];

/** With fewer units their scatter says little, and the variance is at least that of a Poisson process. */
const AMPLE_UNITS = 10;

/**
 * Nelson's mean cumulative function. Its variance is Lawless and Nadeau's, from the scatter between units, so it assumes
 * no model of repair. The intervals are symmetric in the logarithm.
 */
export function meanFailuresOf(units: Units, confidence: number): RepairFit["meanFailures"] {
  const count = units.length;
  const times = units.flatMap(({ failures }) => failures);
  const owners = units.flatMap(({ failures }, unit) => failures.map(() => unit));
  const order = Uint32Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
  const byEnd = [...units.keys()].sort((a, b) => units[a].end - units[b].end);
  const tail = (1 - confidence) / 2;
  const score = count < AMPLE_UNITS ? -normalQuantile(tail) : -studentQuantile(tail, count - 1);
  // A unit's residual is its `own` part of the estimate, less the `fair` part of each unit that is at risk.
  const own = new Float64Array(count);
  const atRisk = { count, own: 0, squares: 0 };
  let [value, fair, retiredSquares] = [0, 0, 0];
  const steps: RepairFit["meanFailures"] = [];
  for (let index = 0; index < order.length; index++) {
    const time = times[order[index]];
    const unit = owners[order[index]];
    while (units[byEnd[count - atRisk.count]].end < time) {
      const last = own[byEnd[count - atRisk.count--]];
      retiredSquares += (last - fair) ** 2;
      atRisk.own -= last;
      atRisk.squares -= last ** 2;
    }
    const rise = 1 / atRisk.count;
    value += rise;
    fair += rise * rise;
    atRisk.own += rise;
    atRisk.squares += rise * (2 * own[unit] + rise);
    own[unit] += rise;
    if (times[order[index + 1]] === time) continue;
    const squares = retiredSquares + atRisk.squares - fair * (2 * atRisk.own - atRisk.count * fair);
    const scatter = count > 1 ? (squares * count) / (count - 1) : 0;
    // `fair` is also the variance of a Poisson process, which stands in when all units happen to agree.
    const variance = count < AMPLE_UNITS || scatter < 1e-9 * fair ? Math.max(scatter, fair) : scatter;
    const stretch = Math.exp((score * Math.sqrt(variance)) / value);
    steps.push({ time, value, lower: value / stretch, upper: value * stretch });
  }
  return steps;
}

/** At a constant rate, a unit's failures lie evenly over its record, but for one that ends it. */
export function testTrend(units: Units, confidence: number): TrendTest | null {
  const longest = units.reduce((most, { end }) => Math.max(most, end), 0);
  let [lead, variance] = [0, 0];
  for (const { failures, end } of units) {
    for (const time of failures.at(-1) === end ? failures.slice(0, -1) : failures) {
      lead += (time - end / 2) / longest;
      variance += (end / longest) ** 2 / 12;
    }
  }
  if (variance === 0) return null;
  const statistic = lead / Math.sqrt(variance);
  const pValue = 2 * normalSurvival(Math.abs(statistic));
  return { statistic, pValue, trend: pValue >= 1 - confidence ? "none" : statistic > 0 ? "rising" : "falling" };
}
