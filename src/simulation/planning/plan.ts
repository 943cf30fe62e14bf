import type { Measure } from "../../model/types.js";

/** What one replication covers. */
export type Episode =
  /** From time 0 to the last of `times`, scored at each of them, or for an `average` all the way to its one time. */
  | { kind: "mission"; times: number[]; average?: boolean }
  /** From time 0 to the first system failure, or the horizon. */
  | { kind: "life"; horizon?: number }
  /** From the starting state until the system is back in it, after so many events at least. Needs memoryless lives. */
  | { kind: "cycle"; leastEvents?: number }
  /** From one inspection to the next, where each renews the whole system. That is a regenerative cycle too. */
  | { kind: "gap" }
  | Stretch;

/** A span of the long run. Under the measure `mttf` it ends at a failure, and so gives the hazard of the first one. */
export interface Stretch {
  kind: "stretch";
  warmUp: number;
  length: number;
  /** By group: how long before the warm-up it starts. */
  leads: number[];
  /** If given, the span lies at random between these times after the true start, and not in the long run. */
  between?: [number, number];
}

export interface RestartSettings {
  name: "restart";
  /** Values of the importance function, ascending. */
  thresholds: number[];
  /** The number of trials at each threshold, the path that crossed it included. */
  retrials: number[];
}

/** Its lists are by level, from 0 to that of a failure. */
export interface TwistingSettings {
  name: "twisting";
  /** The level from which weighted paths take over. */
  base: number;
  /** Pilots end their paths above this level. */
  frontier: number;
  /** One over the weight that a path should have. */
  importance: number[];
  /** The factor on the failure rates. */
  factors: number[];
  /** The rate of every repair, if they are all exponential and alike. It is then divided by that factor. Otherwise 0. */
  repairRate: number;
  /** The share of the pool's picks that are failures. */
  failureShare: number;
  /** How long before a state at a given time an excursion can begin and still bear on it. */
  runUp: number;
  /** The events after which a replication stops splitting. */
  allowance: number;
}

export interface GuidedSettings {
  name: "guided";
  /** The centre of the weight window: what each path should be expected to score. With 0, as in the first pilot, each path sets its own. */
  target: number;
  /** What pilots found the forecasts to be off by, for each class of failure. */
  corrections: number[];
  /** For each group, the importance after a failure in a regeneration state. */
  firstFailureImportance: number[];
  /** How many times, on average, paths are split off in a span of the nominal path. At most 1 for each part. */
  visits: number;
  /** For each part of a series system, its share of those visits. */
  partShares: number[];
  /** Paths split off blindly at each step, in case the importance function misses something. */
  exploration: number;
  /** A path's chance in one round of roulette, however low its importance. */
  leastSurvival: number;
  /** Whether paths are followed to the horizon, as regeneration states are too rare or too unlike the start to end them. */
  runsToHorizon: boolean;
  /** Whether the last two pilots agreed. */
  isSettled: boolean;
  /** The effort after which a replication stops branching. */
  allowance: number;
}

export const SAMPLER_NAMES = ["crude", "guided", "twisting", "restart", "forcing", "biasing"] as const;

export type SamplerSettings =
  | { name: "crude" }
  | { name: "forcing" }
  | { name: "biasing"; biasFraction: number }
  | RestartSettings
  | GuidedSettings
  | TwistingSettings;

/** How to simulate, as plain data. Pilot runs make it; after that no batch depends on any other. */
export interface Plan {
  measure: Measure;
  episode: Episode;
  sampler: SamplerSettings;
  /** What to keep beside the sums: each lifetime, or the scores by failure mode. */
  keep?: "lifetimes" | "modes";
  /** For a crude run that sums down time: how long an outage of a kind that it has not met might last. */
  longOutage?: number;
}

/** With a model and an index, this fixes every bit of a batch, wherever it runs. */
export interface Task {
  plan: Plan;
  seed: number;
  /** Tells pilots' random streams from each other and from the main run's. */
  stream: string;
  /** A batch ends with the replication in which it reaches this effort, counted in plain events. */
  batchEffort: number;
  /** A replication that takes more effort than this is given up, and ends its batch. */
  replicationLimit: number;
}

/** A plan whose sampler is still to be chosen. */
export type Setting = Omit<Plan, "sampler">;

/** What a path scores by: system failures, time down, or being down at the horizon. */
export type Goal = "failures" | "downTime" | "downAtHorizon";

export function goalOf({ measure, episode }: Setting): Goal {
  if (measure !== "unavailability") return "failures";
  return episode.kind === "mission" && !episode.average ? "downAtHorizon" : "downTime";
}

/** Whether each replication scores 0 or 1. */
export function isBinomial(plan: Plan): boolean {
  return plan.sampler.name === "crude" && plan.episode.kind === "mission" && !plan.episode.average;
}
