// Systems that wear, large ones, fleets, and the dynamic features.
import { and, atLeast, exponential, fixed, gamma, or, priorityAnd, spare, system, weibull } from "meantime";
import { fleet, plant } from "../plants.js";
import type { Case } from "./cases.js";
import { oneCrew } from "./one-crew.js";

const repair = exponential({ mean: 10 });
const unit = (name: string, mean: number, count = 1) => ({ name, count, life: exponential({ mean }), repair });

const dynamic = system({
  components: [
    unit("main", 1e4),
    { ...unit("diesel", 2e3), dormancy: 0.01 },
    unit("switch", 1e5),
    unit("valve", 3e3, 2),
  ],
  dependencies: [{ trigger: "switch", disables: ["diesel"], probability: 0.1 }],
  failsWhen: or([spare(["main", "diesel"]), priorityAnd(["switch", "valve"])]),
});
const shutdown = system({
  components: [unit("sensor", 1e7, 3)],
  commonCauses: [{ of: ["sensor"], beta: 1e-4 }],
  inspections: [{ of: ["sensor"], every: exponential({ mean: 700 }), detects: 0.9 }],
  failsWhen: atLeast(2, ["sensor"]),
});
const tested = system({
  components: [unit("valve", 2e6, 3)],
  inspections: [{ of: ["valve"], every: 4380, stagger: true }],
  failsWhen: and(["valve"]),
});
const replaced = fleet(2, 2, weibull({ shape: 3, scale: 9000 }), fixed({ value: 24 }), undefined, {
  replacement: { age: 3000 },
});

export const LARGE_CASES: Case[] = [
  { name: "4 of 6 wearing fans", model: fleet(6, 4, gamma({ shape: 3, scale: 4000 }), repair, 1), measure: "mttf" },
  {
    // With repairs this quick, the system's hazard is 3 h³ × repair², which is a Weibull's of shape 4. Γ(1.25) is its mean.
    name: "3 units under minimal repair",
    model: fleet(3, 3, weibull({ shape: 2, scale: 2000 }), exponential({ mean: 0.001 }), undefined, { improvement: 0 }),
    measure: "mttf",
    truth: 0.906_402_5 * (6e-6 / 2000 ** 6) ** -0.25,
  },
  {
    name: "plant of 90 wearing units",
    model: plant(30, (scale) => weibull({ shape: 2, scale })),
    measure: "unavailability",
  },
  { name: "plant of 600 units", model: plant(200, (mean) => exponential({ mean })), measure: "mtbf" },
  {
    name: "12 of 40 wearing turbines",
    model: fleet(40, 12, weibull({ shape: 1.8, scale: 4000 }), exponential({ mean: 50 }), 2),
    measure: "mtbf",
  },
  {
    name: "10 of 100, one crew, fixed repair",
    model: fleet(100, 10, exponential({ rate: 0.0025 }), fixed({ value: 1 }), 1),
    measure: "unavailability",
    truth: oneCrew(100, 10, 0.0025, fixed({ value: 1 })).unavailability,
  },
  { name: "spare, priority and dependency", model: dynamic, measure: "unreliability", time: 100 },
  { name: "common cause, random inspection", model: shutdown, measure: "unavailability", time: 3000 },
  { name: "staggered proof tests", model: tested, measure: "unavailability" },
  { name: "pair replaced by age", model: replaced, measure: "unavailability" },
];
