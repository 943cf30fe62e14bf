import { formatCount, formatNumber } from "../display/numbers.js";
import type { Report, Row } from "../display/report.js";
import { percent } from "../execution/stopping.js";
import type { Measure } from "../model/types.js";
import type { RestartDiagnostics } from "../simulation/restart/report.js";
import type { Curve, Estimate, FailureModes, Lifetimes, Provenance } from "./results.js";

const EXACT_DIGITS = 9;

function titleOf(measure: Measure, time?: number): string {
  if (measure === "mttf") return "Mean time to first failure";
  if (measure === "mtbf") return "Mean time between failures";
  if (time === undefined) return measure === "unreliability" ? "Unreliability" : "Long-run unavailability";
  return `${measure === "unreliability" ? "Unreliability" : "Unavailability"} at time ${formatNumber(time, 6)}`;
}

function factsOf({ method, reason, converged, events, seconds, seed }: Provenance): Row {
  const time = `${formatNumber(Number(seconds.toPrecision(2)))} s`;
  return {
    method: `${method}: ${reason}`,
    converged: converged ? undefined : "no",
    effort: method === "exact" ? time : `${formatCount(events)} events, ${time}`,
    seed: seed === null ? undefined : String(seed),
  };
}

export function describeEstimate(estimate: Estimate): Report {
  const { measure, time, value, lower, upper, method, warnings } = estimate;
  const precision = (upper - lower) / (2 * value);
  // Enough digits to tell the ends of a narrow interval apart.
  const digits = precision < 0.002 && precision > 0 ? Math.min(12, 2 - Math.floor(Math.log10(precision))) : 4;
  const width = Number.isFinite(precision) ? ` (±${percent(precision)})` : "";
  const restart = estimate.diagnostics?.restart;
  const isUnseen = estimate.diagnostics?.contributions === 0;
  return {
    title: titleOf(measure, time),
    facts: {
      value: isUnseen ? "no failure seen" : formatNumber(value, method === "exact" ? EXACT_DIGITS : digits),
      "95% interval": method === "exact" ? undefined : describeRange(lower, upper, digits) + width,
      ...factsOf(estimate),
      ...(restart && {
        "gain over crude": restart.gain,
        f_T: restart.thresholdFactor,
        "f_V · f_O": restart.varianceOverheadFactor,
      }),
    },
    tables: restart && [{ rows: levelsOf(restart) }],
    warnings,
  };
}

/** Both ends in scientific notation, if one needs it. */
function describeRange(lower: number, upper: number, digits: number): string {
  const ends = [lower, upper].map((end) => formatNumber(end, digits));
  const isMixed = ends[0].includes("e") !== ends[1].includes("e") && lower > 0 && upper < Infinity;
  return (isMixed ? [lower, upper].map((end) => end.toExponential(digits - 1).replace("e+", "e")) : ends).join(" to ");
}

function levelsOf({ thresholds, retrials, levelProbabilities }: RestartDiagnostics): Row[] {
  return levelProbabilities.map((chance, i) => ({
    threshold: String(thresholds[i] ?? "failure"),
    "crossings per trial below": chance,
    trials: retrials[i],
  }));
}

export function describeFailureModes(result: FailureModes): Report {
  const { time, value, lower, upper, modes, warnings } = result;
  const rows = modes.map(({ cause, units, share, ...interval }) => ({
    mode: cause === "cut set" ? units.join(", ") : [cause, ...units].join(" "),
    ...interval,
    share: percent(share),
  }));
  return {
    title: `${titleOf("unreliability", time)}, by failure mode`,
    facts: { value, "95% interval": describeRange(lower, upper, 4), ...factsOf(result) },
    tables: [{ rows, digits: 3, maxRows: 12 }],
    warnings,
  };
}

export function describeCurve(curve: Curve): Report {
  const { measure, points, method, warnings } = curve;
  return {
    title: `${measure === "unreliability" ? "Unreliability" : "Unavailability"} over time`,
    facts: factsOf(curve),
    tables: [{ rows: points, columns: method === "exact" ? ["time", "value"] : undefined, maxRows: 12 }],
    warnings,
  };
}

export function describeLifetimes({ times, failed, converged, events, seconds, seed, warnings }: Lifetimes): Report {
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
    warnings: warnings ?? (converged ? [] : ["The time limit ended the run before the count was reached."]),
  };
}
