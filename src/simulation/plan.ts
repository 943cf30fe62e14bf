import type { Measure } from "../model/types.js";

/** What one replication covers. */
export type Episode =
  /** From time 0 to the last of `times`, scored at each of them. */
  | { kind: "mission"; times: number[] }
  /** From time 0 to the first system failure, or the horizon. */
  | { kind: "life"; horizon?: number }
  /** From the starting state until the system is back in it. Needs memoryless lives. */
  | { kind: "cycle" }
  /** A span of the long run. */
  | { kind: "stretch"; warmUp: number; length: number };

export type SamplerSettings = { name: "crude" } | { name: "guided" };

/** How to simulate, as plain data. Pilot runs make it; after that no batch depends on any other. */
export interface Plan {
  measure: Measure;
  episode: Episode;
  sampler: SamplerSettings;
  /** What to keep beside the sums: each lifetime, or the scores by failure mode. */
  keep?: "lifetimes" | "modes";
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
