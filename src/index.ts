export { type CurveOptions, curve } from "./analysis/curve.js";
export { failureModes } from "./analysis/failure-modes.js";
export { type FitLifetimeOptions, fitLifetime } from "./analysis/fit-lifetime.js";
export { type LifetimesOptions, lifetimes } from "./analysis/lifetimes.js";
export { availability, mtbf, mttf, reliability, unavailability, unreliability } from "./analysis/measures.js";
export type { EstimateOptions, MeasureOptions, SimulationOptions } from "./analysis/options.js";
export { readMarkovChain } from "./analysis/read-subject.js";
export type {
  Curve,
  Diagnostics,
  Estimate,
  FailureMode,
  FailureModes,
  Lifetimes,
  MeasureName,
  Method,
  Provenance,
  Uncertainty,
} from "./analysis/results.js";
export * from "./analysis/sweep/index.js";
export { type UncertainLifeOptions, uncertainLife } from "./analysis/uncertainty/uncertain-life.js";
export { InputError, LimitError, MethodError } from "./core/errors.js";
export type { JobOptions, Progress } from "./core/job.js";
export * from "./distributions/index.js";
export * from "./exact/index.js";
export * from "./exact/markov/index.js";
export { type Sequence, type Sequences, type SequencesOptions, sequences } from "./exact/sequences.js";
export * from "./fit/index.js";
export { readEventTrees } from "./formats/event-tree-file.js";
export * from "./formats/index.js";
export type { Interval } from "./math/interval.js";
export { type Block, type BlockInput, kOutOfN, parallel, series } from "./model/blocks.js";
export { commonCause, dependency, inspection, replacement, restriction } from "./model/builders.js";
export type { EventTrees } from "./model/event-trees.js";
export {
  and,
  atLeast,
  consecutive,
  not,
  or,
  priorityAnd,
  priorityOr,
  spare,
  withinWindow,
  xor,
} from "./model/gates.js";
export { type Deviate, type Expression, type Parameter, parameter } from "./model/parameters/index.js";
export { type SystemDescription, system } from "./model/system.js";
export type {
  CommonCause,
  Component,
  Crews,
  Dependency,
  Gate,
  GateInput,
  Inspection,
  Load,
  Measure,
  Model,
  Replacement,
  Restriction,
} from "./model/types.js";
export { type EventTreePlotOptions, eventTreePlot } from "./plot/event-tree.js";
export * from "./plot/index.js";
export type { RestartDiagnostics } from "./simulation/restart/report.js";
