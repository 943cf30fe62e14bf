import type { Interval } from "../math/interval.js";
import type { Measure } from "../model/types.js";
import type { RestartDiagnostics } from "../simulation/restart/report.js";

/** A way to get a measure. `auto` is `exact` where that is quick, and `simulation` picks the sampler that suits. */
export type Method =
  "auto" | "exact" | "simulation" | "crude" | "guided" | "twisting" | "restart" | "forcing" | "biasing";

/** The four measures, and the complements of the two that are chances. */
export type MeasureName = Measure | "reliability" | "availability";

/** How a result was obtained. */
export interface Provenance {
  /** The method that was used: what `auto` or `simulation` came to. */
  method: Exclude<Method, "auto" | "simulation">;
  /** The solver or sampler, and why it was chosen. */
  reason: string;
  /** If `auto` came to a simulation: what stood in the way of each exact solver. */
  whyNotExact?: string;
  /** Whether the precision was reached and the interval can be trusted. If not, `warnings` says why. */
  converged: boolean;
  /** Repeats the result. Null for an exact answer that draws nothing. */
  seed: number | null;
  /** Simulated events, pilots included. */
  events: number;
  /** Wall time, pilots included. */
  seconds: number;
  warnings: string[];
}

/** One measure of one system. */
export interface Estimate extends Interval, Provenance {
  measure: MeasureName;
  time?: number;
  /** Present if the value is the mean from 0 to `time`. */
  average?: true;
  /** For reliability and availability: 1 minus the value, with the digits that a number near 1 cannot hold. */
  complement?: Interval;
  /** Absent for an exact answer. */
  diagnostics?: Diagnostics;
  /** With the option `uncertainty`. `value` and its interval are then those with each parameter at its mean. */
  uncertainty?: Uncertainty;
}

/** How a measure is spread, because its model's parameters are uncertain. Simulation noise is not part of the spread. */
export interface Uncertainty {
  draws: number;
  mean: number;
  /** Of the mean, from the finite number of draws. */
  standardError: number;
  p05: number;
  p50: number;
  p95: number;
  /** The share of the variance between draws that was simulation noise, and was taken out. 0 for exact answers. */
  noise: number;
  /** All 101, from the least draw to the greatest. */
  percentiles: number[];
  /** The parameters that matter, the largest first, each with the share of the spread that it explains alone. */
  sources: { parameter: string; share: number }[];
}

/** What a simulated estimate rests on. */
export interface Diagnostics {
  /** Independent missions, lives, cycles or stretches of the long run. */
  replications: number;
  /** Those that saw a failure. */
  contributions: number;
  /** How many equal contributions would carry as much information. */
  effectiveSampleSize: number;
  /** The largest contribution's share of the estimate. */
  largestShare: number;
  /** For the method `restart`, once it has seen a failure. */
  restart?: RestartDiagnostics;
}

/** A measure over time. Each point has its own 95% interval. */
export interface Curve extends Provenance {
  measure: Exclude<MeasureName, "mttf" | "mtbf">;
  points: ({ time: number } & Interval)[];
}

/** One way in which a system first fails, with its part of the unreliability. */
export interface FailureMode extends Interval {
  /** `other` pools the modes met after the first 5,000. */
  cause: "cut set" | "uncovered" | "other";
  /** The cut set's units, or the unit whose fault was uncovered. */
  units: string[];
  share: number;
}

/** Unreliability, and its parts: the largest first. */
export interface FailureModes extends Interval, Provenance {
  time?: number;
  modes: FailureMode[];
}

/** Simulated times to a system's first failure. `fit` and the plots take it as it is. */
export interface Lifetimes {
  times: number[];
  /** False where the system was still up at the horizon, which is then its time. */
  failed: boolean[];
  /** `crude` for whole simulated lives, and otherwise the sampler that estimated the hazard. */
  method: Provenance["method"];
  /** Present if they were drawn from an estimated hazard: the relative standard error that they all share. */
  scaleError?: number;
  /** False when `timeLimit` ended the run before the count was reached, or that hazard is not known well enough. */
  converged: boolean;
  seed: number;
  events: number;
  seconds: number;
  warnings: string[];
}
