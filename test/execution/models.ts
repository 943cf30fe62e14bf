import type { Model } from "../../src/model/types.js";

/** Wearing pumps and one crew: no exact method applies, and plain simulation is quick. */
export const PUMPS: Model = {
  format: 1,
  components: [
    {
      name: "pump",
      count: 6,
      life: { family: "weibull", shape: 2, scale: 100 },
      repair: { family: "lognormal", mu: 1.5, sigma: 0.8 },
    },
  ],
  failsWhen: { gate: "consecutive", k: 2, of: ["pump"] },
  crews: { count: 1 },
};

/** Two like units with a crew each. */
export function pairWith(rate: number, repairRate = 1): Model {
  const life = { family: "exponential", rate } as const;
  return {
    format: 1,
    components: [{ name: "pump", count: 2, life, repair: { family: "exponential", rate: repairRate } }],
    failsWhen: { gate: "and", of: ["pump"] },
  };
}

/** A run of each sampler but the crude one. The budget ends them, so that each takes a known number of batches. */
export const SAMPLED = (["guided", "restart", "forcing", "biasing"] as const).map((method) => ({
  method,
  model: method === "guided" || method === "restart" ? PUMPS : pairWith(1e-3),
  time: 20,
  precision: 1e-4,
  maxEvents: 2e6,
  seed: 1,
}));

/** A result without the one field that may differ from run to run. */
export function timeless<Result extends { seconds: number }>({ seconds, ...rest }: Result): Omit<Result, "seconds"> {
  return rest;
}
