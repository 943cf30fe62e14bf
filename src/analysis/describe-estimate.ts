import { formatCount, formatNumber } from "../display/numbers.js";
import type { Report, ReportTable, Row } from "../display/report.js";
import { percent } from "../execution/stopping.js";
import type { Interval } from "../math/interval.js";
import type { RestartDiagnostics } from "../simulation/restart/report.js";
import { describeRange, factsOf, titleOf } from "./describe.js";
import type { Estimate, Uncertainty } from "./results.js";

const EXACT_DIGITS = 9;
const MOST_SOURCES = 8;
const HOURS_IN_YEAR = 8760;

export function describeEstimate(estimate: Estimate): Report {
  const { measure, time, average, complement, diagnostics, uncertainty, warnings } = estimate;
  const restart = diagnostics?.restart;
  const { headline, range } = describeValue(estimate);
  const isUnseen = diagnostics?.contributions === 0;
  return {
    title: `${titleOf(measure, time, average)}: ${isUnseen ? "no failure seen" : headline}${uncertainty ? ", with each parameter at its mean" : ""}`,
    facts: {
      "95% interval": range,
      ...(complement && !isUnseen && factsNearOne(estimate, complement)),
      "SIL band": average && measure === "unavailability" ? describeBands(estimate) : undefined,
      ...(uncertainty && factsOfSpread(uncertainty)),
      ...factsOf(estimate),
      ...(restart && {
        "gain over crude": restart.gain,
        f_T: restart.thresholdFactor,
        "f_V · f_O": restart.varianceOverheadFactor,
      }),
    },
    tables: [
      ...(uncertainty?.sources.length ? [sourcesOf(uncertainty)] : []),
      ...(restart ? [{ rows: levelsOf(restart) }] : []),
    ],
    warnings,
  };
}

function describeValue({ value, lower, upper, complement, method }: Estimate): { headline: string; range?: string } {
  const isNearOne = complement !== undefined && complement.value < value;
  const small = isNearOne ? complement : { value, lower, upper };
  const precision = (small.upper - small.lower) / (2 * small.value);
  // Enough digits to tell the ends of a narrow interval apart.
  const digits = precision < 0.002 && precision > 0 ? Math.min(12, 2 - Math.floor(Math.log10(precision))) : 4;
  const format = isNearOne ? oneMinus : formatNumber;
  if (method === "exact") return { headline: format(small.value, isNearOne ? 6 : EXACT_DIGITS) };
  const range = isNearOne
    ? `${oneMinus(small.upper, digits)} to ${oneMinus(small.lower, digits)}`
    : describeRange(lower, upper, digits);
  const width = Number.isFinite(precision) ? ` (±${percent(precision)}${isNearOne ? " of the gap to 1" : ""})` : "";
  return { headline: format(small.value, digits), range: range + width };
}

/** 1 − gap, with this many digits of the gap. Past ten nines, nobody would count them. */
function oneMinus(gap: number, digits = 4): string {
  if (gap === 0) return "1";
  if (gap < 1e-10) return `1 − ${formatNumber(gap, digits)}`;
  return String(Number((1 - gap).toFixed(Math.min(15, digits - 1 - Math.floor(Math.log10(gap))))));
}

function factsNearOne({ measure, time, average }: Estimate, { value: gap }: Interval): Row {
  const isShareOfTime = measure === "availability" && (time === undefined || average);
  const hours = gap * HOURS_IN_YEAR;
  const finer = hours < 1 / 60 ? `${formatNumber(3600 * hours, 3)} s` : `${formatNumber(60 * hours, 3)} min`;
  return {
    [`un${measure}`]: gap,
    // Rounded down, so that 0.99989 is not taken for four nines.
    nines: gap > 0 && gap <= 0.1 ? (Math.floor(-10 * Math.log10(gap) + 1e-9) / 10).toFixed(1) : undefined,
    "down a year": isShareOfTime
      ? `${formatNumber(hours, 3)} hours${hours < 1 && gap > 0 ? ` (${finer})` : ""}`
      : undefined,
  };
}

/** The bands of IEC 61508 for low demand: SIL n is from 10^−(n+1) up to 10^−n, and there is none above 4. */
function describeBands({ lower, upper, uncertainty }: Estimate): string {
  const ends = uncertainty?.draws ? [uncertainty.p95, uncertainty.p05] : [upper, lower];
  const bandOf = (chance: number) => [1e-1, 1e-2, 1e-3, 1e-4].filter((bound) => chance < bound).length;
  const [worst, best] = ends.map(bandOf).map((band) => (band === 0 ? "below SIL 1" : `SIL ${band}`));
  return `${worst === best ? worst : `${worst} to ${best}`}${uncertainty?.draws ? " in 90% of draws" : ""}, by PFDavg alone`;
}

function factsOfSpread({ draws, mean, standardError, p05, p50, p95, noise }: Uncertainty): Row {
  if (draws === 0) return {};
  const error =
    standardError > 0 && standardError < Infinity ? ` (standard error ${formatNumber(standardError, 2)})` : "";
  return {
    [`mean of ${formatCount(draws)} draws`]: formatNumber(mean) + error,
    median: p50,
    "5% to 95%": describeRange(p05, p95, 4),
    "simulation noise": noise > 0 ? `${percent(noise)} of the variance between draws, taken out` : undefined,
  };
}

function sourcesOf({ sources }: Uncertainty): ReportTable {
  const rows = sources
    .slice(0, MOST_SOURCES)
    .map(({ parameter, share }) => ({ parameter, "share of the spread": percent(share) }));
  return { rows };
}

function levelsOf({ thresholds, retrials, levelProbabilities }: RestartDiagnostics): Row[] {
  return levelProbabilities.map((chance, i) => ({
    threshold: String(thresholds[i] ?? "failure"),
    "crossings per trial below": chance,
    trials: retrials[i],
  }));
}
