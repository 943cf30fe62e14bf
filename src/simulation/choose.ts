import type { Measure } from "../model/types.js";
import { longRunEpisode } from "./long-run.js";
import type { Pilot } from "./pilot.js";
import type { Plan } from "./plan.js";

export interface SimulationRequest {
  measure: Measure;
  /** Ascending. Absent for `mttf`, `mtbf` and the long run. */
  times?: number[];
  method: string;
  precision: number;
  thresholds?: number[];
  retrials?: number[];
  biasFraction?: number;
}

export interface Choice {
  plan: Plan;
  reason: string;
  warnings: string[];
}

export async function choosePlan({ measure, times }: SimulationRequest, pilot: Pilot): Promise<Choice> {
  const { episode, warnings } = times
    ? { episode: { kind: "mission" as const, times }, warnings: [] }
    : measure === "mttf"
      ? { episode: { kind: "life" } as const, warnings: [] }
      : await longRunEpisode(pilot);
  return { plan: { measure, episode, sampler: { name: "crude" } }, reason: "plain Monte Carlo", warnings };
}
