import { checkChoice, checkFraction, checkPositive, checkSwitch, checkWhole } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { JOB_OPTION_NAMES, type JobOptions } from "../core/job.js";
import type { RunSettings } from "../execution/converge.js";
import type { PlacementOptions } from "../execution/spread.js";
import type { Measure } from "../model/types.js";
import type { SimulationRequest } from "../simulation/planning/choose.js";
import { SAMPLER_NAMES } from "../simulation/planning/plan.js";
import type { MeasureName, Method } from "./results.js";

export const METHODS: readonly Method[] = ["auto", "exact", "simulation", ...SAMPLER_NAMES];

/** Options of everything that simulates. */
export interface SimulationOptions extends JobOptions, PlacementOptions {
  /** The same seed gives the same result, on any number of threads. Default: a random one, which the result reports. */
  seed?: number;
  /** The budget, in plain events; a sampler's own work counts as so many events. Default 1e9. */
  maxEvents?: number;
}

/** Options of the measures and their curves. */
export interface EstimateOptions extends SimulationOptions {
  /** Default `auto`. */
  method?: Method;
  /** Simulate until the 95% interval's half width is this share of the value. Default 0.05. */
  precision?: number;
  /** For `restart`: the values of the importance function at which paths split, ascending. Default: all that help. */
  thresholds?: number[];
  /** For `restart`: the number of trials at each threshold. Default: from pilot runs. */
  retrials?: number[];
  /** For `biasing`: the share of transitions that are made failures. Default 0.5. */
  biasFraction?: number;
}

/** Options of one measure. Each takes those of `time` and `average` that have a meaning for it. */
export interface MeasureOptions extends EstimateOptions {
  /** The end of the mission, or the moment at which the system is up or down. */
  time?: number;
  /** Take the mean from 0 to `time`. */
  average?: boolean;
  /** Draw the model's uncertain parameters this many times, and add the measure's spread to the result. */
  uncertainty?: number;
}

export const SIMULATION_OPTION_NAMES = ["seed", "maxEvents", "threads", "queue", ...JOB_OPTION_NAMES];
export const ESTIMATE_OPTION_NAMES = [
  "method",
  "precision",
  "thresholds",
  "retrials",
  "biasFraction",
  ...SIMULATION_OPTION_NAMES,
];

const DEFAULT_PRECISION = 0.05;
const MAX_DRAWS = 10_000_000;
const MAX_THREADS = 1024;

export function takesTime(measure: MeasureName | "fit"): boolean {
  return measure !== "mttf" && measure !== "mtbf" && measure !== "fit";
}

/** The options that say when a measure is taken. */
export function timeOptionsOf(measure: MeasureName | "fit"): string[] {
  if (measure === "unavailability" || measure === "availability") return ["time", "average"];
  return takesTime(measure) ? ["time"] : [];
}

/** The options that bear on a measure's value, but the seed: not those that say where or for how long it runs. */
export function questionOptionNamesOf(measure: MeasureName): string[] {
  const own = ESTIMATE_OPTION_NAMES.filter((name) => !SIMULATION_OPTION_NAMES.includes(name));
  return [...timeOptionsOf(measure), ...own, "maxEvents"];
}

export function checkDraws(draws: unknown): number | undefined {
  return draws === undefined ? undefined : checkWhole("uncertainty, the number of draws,", draws, 2, MAX_DRAWS);
}

export function checkAverage(average: unknown, time: unknown): void {
  if (!checkSwitch("average", average)) return;
  if (time === undefined) throw new InputError("average needs a time: it is the mean from 0 to that time");
  checkPositive("the time of an average", time);
}

export function runSettingsOf(options: EstimateOptions): RunSettings {
  const {
    seed = Math.floor(Math.random() * 2 ** 31),
    precision = DEFAULT_PRECISION,
    maxEvents,
    timeLimit,
    threads,
  } = options;
  if (threads !== undefined) checkWhole("threads", threads, 1, MAX_THREADS);
  return {
    seed: checkWhole("seed", seed, 0),
    precision: checkFraction("precision", precision),
    maxEvents: maxEvents === undefined ? undefined : checkPositive("maxEvents", maxEvents),
    hasTimeLimit: timeLimit !== undefined,
    isMethodNamed: !["auto", "simulation", undefined].includes(options.method),
    placement: options,
  };
}

export function requestOf(
  measure: Measure,
  times: number[] | undefined,
  options: MeasureOptions,
): SimulationRequest & { method: Method; average?: boolean } {
  const { average, precision = DEFAULT_PRECISION, thresholds, retrials, biasFraction } = options;
  return { measure, times, average, method: methodOf(options), precision, thresholds, retrials, biasFraction };
}

/** Also refuses the options of a sampler that was not asked for, which would have no effect. */
export function methodOf(options: EstimateOptions): Method {
  const method = checkChoice("method", options.method ?? "auto", METHODS);
  const owners = { thresholds: "restart", retrials: "restart", biasFraction: "biasing" } as const;
  for (const [name, owner] of Object.entries(owners)) {
    if (method !== owner && options[name as keyof typeof owners] !== undefined) {
      throw new InputError(`${name} is an option of the method "${owner}", but the method is "${method}"`);
    }
  }
  return method;
}
