import { formatCount, formatNumber } from "../display/numbers.js";
import type { Report, Row } from "../display/report.js";
import { percent } from "../execution/stopping.js";
import type { Curve, FailureModes, Lifetimes, MeasureName, Provenance } from "./results.js";

export function titleOf(measure: MeasureName, time?: number, average?: boolean): string {
  if (measure === "mttf") return "Mean time to first failure";
  if (measure === "mtbf") return "Mean time between failures";
  if (time === undefined) return measure.endsWith("reliability") ? capitalised(measure) : `Long-run ${measure}`;
  const when = formatNumber(time, 6);
  return average ? `Mean ${measure} from time 0 to ${when}` : `${capitalised(measure)} at time ${when}`;
}

const capitalised = (word: string) => word[0].toUpperCase() + word.slice(1);

export function factsOf({ method, reason, converged, events, seconds, seed }: Provenance): Row {
  const time = seconds < 0.001 ? "under 0.001 s" : `${formatNumber(Number(seconds.toPrecision(2)))} s`;
  return {
    method: `${method}: ${reason}`,
    converged: converged ? undefined : "no",
    effort: method === "exact" ? time : `${formatCount(events)} events, ${time}`,
    seed: seed === null ? undefined : String(seed),
  };
}

/** Both ends in scientific notation, if one needs it. */
export function describeRange(lower: number, upper: number, digits: number): string {
  const ends = [lower, upper].map((end) => formatNumber(end, digits));
  const isMixed = ends[0].includes("e") !== ends[1].includes("e") && lower > 0 && upper < Infinity;
  return (isMixed ? [lower, upper].map((end) => end.toExponential(digits - 1).replace("e+", "e")) : ends).join(" to ");
}

export function describeFailureModes(result: FailureModes): Report {
  const { time, value, lower, upper, modes, warnings } = result;
  const rows = modes.map(({ cause, units, share, ...interval }) => ({
    mode: cause === "cut set" ? units.join(", ") : [cause, ...units].join(" "),
    ...interval,
    share: percent(share),
  }));
  return {
    title: `${titleOf("unreliability", time)}, by failure mode: ${formatNumber(value)}`,
    facts: { "95% interval": describeRange(lower, upper, 4), ...factsOf(result) },
    tables: [{ rows, digits: 3, maxRows: 12 }],
    warnings,
  };
}

export function describeCurve(curve: Curve): Report {
  const { measure, points, method, warnings } = curve;
  return {
    title: `${capitalised(measure)} over time`,
    facts: factsOf(curve),
    tables: [{ rows: points, columns: method === "exact" ? ["time", "value"] : undefined, maxRows: 12 }],
    warnings,
  };
}

export function describeLifetimes({ times, failed, events, seconds, seed, warnings }: Lifetimes): Report {
  const sorted = Float64Array.from(times).sort();
  const censored = failed.filter((hasFailed) => !hasFailed).length;
  const isComplete = censored === 0 && times.length > 0;
  return {
    title: `${formatCount(times.length)} simulated lifetimes`,
    facts: {
      censored:
        censored > 0 ? `${formatCount(censored)} at time ${formatNumber(sorted[sorted.length - 1])}` : undefined,
      mean: isComplete ? sorted.reduce((sum, time) => sum + time, 0) / times.length : undefined,
      median:
        2 * censored < times.length ? (sorted[(times.length - 1) >> 1] + sorted[times.length >> 1]) / 2 : undefined,
      range: isComplete ? `${formatNumber(sorted[0])} to ${formatNumber(sorted[sorted.length - 1])}` : undefined,
      effort: `${formatCount(events)} events, ${formatNumber(Number(seconds.toPrecision(2)))} s`,
      seed: String(seed),
    },
    warnings,
  };
}
