export { type CurveOptions, curve } from "./analysis/curve.js";
export { failureModes } from "./analysis/failure-modes.js";
export { type FitLifetimeOptions, fitLifetime } from "./analysis/fit-lifetime.js";
export { type LifetimesOptions, lifetimes } from "./analysis/lifetimes.js";
export { mtbf, mttf, unavailability, unreliability } from "./analysis/measures.js";
export type { EstimateOptions, SimulationOptions } from "./analysis/options.js";
export { readMarkovChain } from "./analysis/read-subject.js";
export type {
  Curve,
  Diagnostics,
  Estimate,
  FailureMode,
  FailureModes,
  Lifetimes,
  Method,
  Provenance,
} from "./analysis/results.js";
export * from "./analysis/sweep/index.js";
export { InputError, LimitError, MethodError } from "./core/errors.js";
export type { JobOptions, Progress } from "./core/job.js";
export * from "./distributions/index.js";
export * from "./exact/index.js";
export * from "./exact/markov/index.js";
export * from "./fit/index.js";
export * from "./formats/index.js";
export type { Interval } from "./math/interval.js";
export { type Block, type BlockInput, kOutOfN, parallel, series } from "./model/blocks.js";
export { and, atLeast, consecutive, not, or, withinWindow, xor } from "./model/gates.js";
export { type SystemDescription, system } from "./model/system.js";
export type { Component, Crews, Gate, GateInput, Load, Measure, Model } from "./model/types.js";
export * from "./plot/index.js";
export type { RestartDiagnostics } from "./simulation/restart/report.js";
