import type { Job } from "../../core/job.js";
import type { RunSettings } from "../../execution/converge.js";
import type { Interval } from "../../math/interval.js";
import type { Random } from "../../math/random.js";
import type { CompiledModel } from "../../model/compile.js";
import { groupTimesOf } from "../../simulation/long-run/group-times.js";
import { waitingShare } from "../../simulation/long-run/time-scales.js";
import type { SimulationRequest } from "../../simulation/planning/choose.js";
import type { Simulation } from "../simulate.js";
import { HazardCurve } from "./hazard-curve.js";
import { HazardRuns, scaled } from "./hazard-runs.js";
import { SinglePoints } from "./single-points.js";
import { type Trace, traceHazard } from "./trace-hazard.js";

/** The share of the precision that is left to sampling, at first. */
const SAMPLING_SHARE = 0.92;
const MOST_ATTEMPTS = 3;

/** The estimated distribution of a reliable system's time to first failure. */
export interface SystemLife {
  mean: Interval;
  /** Whether every run converged, and the mean is as precise as was asked. */
  converged: boolean;
  hasSettled: boolean;
  runs: Simulation[];
  draw(random: Random): number;
}

/** Builds that distribution from rare-event runs: see docs/methods.md. Returns the reason if the method does not apply. */
export async function estimateSystemLife(
  model: CompiledModel,
  request: SimulationRequest,
  settings: RunSettings,
  job: Job,
): Promise<SystemLife | { obstacle: string; runs: Simulation[] }> {
  const points = new SinglePoints(model);
  const runs: Simulation[] = [];
  let precision = SAMPLING_SHARE * settings.precision;
  for (let attempt = 1; ; attempt++) {
    const hazardRuns = new HazardRuns(points.rest, request, { ...settings, precision }, job, `life ${attempt}`);
    const trace = await traceHazard(hazardRuns);
    runs.push(...hazardRuns.runs);
    if (typeof trace === "string") return { obstacle: trace, runs };
    const curve = new HazardCurve(trace.pieces, trace.settled?.value);
    const { mean, doubt } = meanOf(trace, points);
    const { haveConverged } = hazardRuns;
    if (haveConverged && doubt > settings.precision / 2)
      return { obstacle: "it fails within a few lives of its slowest units", runs };
    const reached = (mean.upper - mean.lower) / (2 * mean.value);
    const converged = haveConverged && reached <= settings.precision;
    if (converged || !haveConverged || attempt === MOST_ATTEMPTS || !(reached < Infinity)) {
      const draw = (random: Random) => Math.min(curve.timeAt(random.exponential()), points.drawFirstFailure(random));
      return { mean, converged, hasSettled: trace.settled !== undefined, runs, draw };
    }
    precision *= (SAMPLING_SHARE * (settings.precision - doubt)) / (reached - doubt);
  }
}

/** The runs are independent, so their errors add in squares. What is in doubt for other reasons is added in full. */
function meanOf(trace: Trace, points: SinglePoints): { mean: Interval; doubt: number } {
  const { pieces, earlyCount, settled } = trace;
  /** With the hazards of one run taken at an end of their interval, and all of them scaled. The last run is the long run's. */
  const meanWith = (run: number, end: keyof Interval, factor = 1): number => {
    const moved = pieces.map((piece, i) => {
      const value = piece.hazard[Math.max(0, i - earlyCount + 1) === run ? end : "value"];
      return { end: piece.end, hazard: scaled({ ...piece.hazard, value }, factor) };
    });
    const rate = settled && factor * settled[run === pieces.length - earlyCount + 1 ? end : "value"];
    return new HazardCurve(moved, rate).meanLife((time) => points.hazardBy(time));
  };
  const value = meanWith(0, "value");
  if (!(value < Infinity)) return { mean: { value: Infinity, lower: 0, upper: Infinity }, doubt: 0 };
  const runs = Array.from({ length: pieces.length - earlyCount + 2 }, (_, run) => run);
  const error = (end: keyof Interval): number => Math.hypot(...runs.map((run) => meanWith(run, end) - value));
  const ageing = groupTimesOf(points.rest).some(({ growsOlder }) => growsOlder) ? waitingShare(points.rest, value) : 0;
  const doubt = 1 - meanWith(0, "value", 1 + trace.doubt) / value + ageing;
  const lower = Math.max(0, value * (1 - doubt) - error("upper")) || 0;
  return { mean: { value, lower, upper: value * (1 + doubt) + error("lower") || Infinity }, doubt };
}
