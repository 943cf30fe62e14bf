import { and, consecutive, exponential, lognormal, system, weibull } from "../../src/index.js";

/** One unit at work, one cold spare and one crew. */
export const duplicate = (rate, repair) =>
  system({
    components: [{ name: "unit", count: 2, active: 1, life: exponential({ rate }), repair }],
    failsWhen: and(["unit"]),
    crews: { count: 1 },
  });

/** Villén-Altamirano's model EL A, or the same with other lives. */
export const pipeline = (life = exponential({ rate: 1e-3 })) =>
  system({
    components: [
      {
        name: "pump",
        count: 60,
        life,
        repair: lognormal({ mu: 1.21, sigma: 0.8 }),
        load: { on: "precedingRun", factors: [1, 1.2, 1.7, 2.1] },
      },
    ],
    failsWhen: consecutive(4, ["pump"]),
    crews: { count: 1, order: "risk" },
    whileDown: "suspend",
  });

/** Baek et al.'s example 2: three units in parallel under imperfect repair. */
export const threeInParallel = (shape, scale, improvement) =>
  system({
    components: [
      { name: "unit", count: 3, improvement, life: weibull({ shape, scale }), repair: exponential({ rate: 10 }) },
    ],
    failsWhen: and(["unit"]),
  });
