import {
  and,
  atLeast,
  type Component,
  consecutive,
  exponential,
  fixed,
  gamma,
  lognormal,
  type Measure,
  type Model,
  or,
  system,
  weibull,
  withinWindow,
} from "meantime";
import { shortPipeline } from "../support.js";
import { LARGE_CASES } from "./large-cases.js";
import { standbyQueue } from "./standby-queue.js";

export interface Case {
  name: string;
  model: Model;
  measure: Measure;
  time?: number;
  /** Absent where the method `exact` finds it. */
  truth?: number;
}

const unit = (name: string, rate: number, repairRate?: number, rest: Partial<Component> = {}): Component => ({
  name,
  life: exponential({ rate }),
  ...(repairRate && { repair: exponential({ rate: repairRate }) }),
  ...rest,
});

const standby = (count: number, rate: number, repair: Component["repair"]): Model =>
  system({
    components: [unit("unit", rate, undefined, { count, active: 1, repair })],
    failsWhen: and(["unit"]),
    crews: { count: 1 },
  });

const LONG_TAIL = lognormal({ mu: 0, sigma: 1.2 });
const STRETCHED = weibull({ shape: 0.5, scale: 1 });

// Three cut sets of different sizes and nearly equal weight, which share units.
const competing = or([and(["a", "b"]), and(["c", "d", or(["a", "e"])]), atLeast(4, ["c", "d", "e", "f", "b"])]);
const unequal = [
  unit("a", 1e-6, 0.2),
  unit("b", 2e-6, 3),
  unit("c", 8e-4, 1),
  unit("d", 3e-5, 0.1),
  unit("e", 2e-5, 2),
  unit("f", 5e-3, 0.5),
];
const oneCrew = system({ components: unequal, failsWhen: competing, crews: { count: 1 } });
const twoCrews = system({
  components: unequal,
  failsWhen: competing,
  crews: { count: 2, order: "risk" },
  whileDown: "suspend",
});

const general = [
  { name: "a", life: weibull({ shape: 3, scale: 4e4 }), repair: lognormal({ mu: 1, sigma: 1.2 }) },
  { name: "b", life: lognormal({ mu: 11, sigma: 1 }), repair: fixed({ value: 3 }) },
  { name: "c", life: gamma({ shape: 2, scale: 600 }), repair: weibull({ shape: 0.7, scale: 4 }) },
  { name: "d", life: weibull({ shape: 0.8, scale: 3000 }), repair: gamma({ shape: 3, scale: 1 }) },
  { name: "e", life: weibull({ shape: 1.5, scale: 2000 }), repair: lognormal({ mu: 0.5, sigma: 0.6 }) },
  { name: "f", life: gamma({ shape: 0.7, scale: 900 }), repair: fixed({ value: 8 }) },
];
const ageing = system({ components: general, failsWhen: competing });
const unrepaired = system({ components: general.map(({ name, life }) => ({ name, life })), failsWhen: competing });

const hybrid = system({
  components: [unit("unit", 1e-5, undefined, { count: 4, active: 3, switchover: exponential({ rate: 1000 }) })],
  failsWhen: atLeast(3, ["unit"]),
});
const computer = system({
  components: [unit("processor", 1e-4, 0.5, { count: 3, coverage: 1 - 1e-7 }), unit("memory", 1e-6, 0.5, { count: 2 })],
  failsWhen: or([and(["processor"]), and(["memory"])]),
  crews: { count: 1 },
});
const relays = system({
  components: [unit("relay", 2e-4, 0.5, { count: 8, load: { on: "precedingRun", factors: [1, 2, 5] } })],
  failsWhen: withinWindow(3, ["relay"], { width: 4 }),
  crews: { count: 1, order: "listed" },
});
const hidden = system({
  components: [unit("guard", 1e-7), unit("pump", 1e-3, 1, { count: 2 })],
  failsWhen: and(["guard", "pump"]),
  crews: { count: 1 },
});
const ring = system({
  components: [{ name: "lamp", count: 30, life: weibull({ shape: 2, scale: 100 }) }],
  failsWhen: consecutive(4, ["lamp"], { circular: true }),
});
// The second spare is called on only after two failures at once, and then stays at work for a whole life.
const thirdSpare = system({
  components: [unit("main", 1e-4, 5, { count: 2 }), unit("backup", 3e-4, 2, { count: 3, active: 1, dormancy: 0.1 })],
  failsWhen: and([or(["main[1]", "backup[1]"]), "backup[3]", "main[2]"]),
  crews: { count: 1 },
});
const crowd = system({
  components: [unit("server", 0.02, 1, { count: 100 })],
  failsWhen: atLeast(15, ["server"]),
  crews: { count: 8 },
});

export const CASES: Case[] = [
  {
    name: "standby, lognormal repair",
    model: standby(4, 1e-4, LONG_TAIL),
    measure: "unavailability",
    truth: standbyQueue(4, 1e-4, LONG_TAIL).unavailability,
  },
  {
    name: "standby, Weibull repair of shape 0.5",
    model: standby(5, 1e-4, STRETCHED),
    measure: "mtbf",
    truth: standbyQueue(5, 1e-4, STRETCHED).mtbf,
  },
  {
    name: "pair, fixed repair",
    model: standby(2, 1e-4, fixed({ value: 2 })),
    measure: "mttf",
    truth: (1 - 1 / Math.expm1(-2e-4)) / 1e-4,
  },
  // From the chain embedded at the ends of repairs, over all 2^20 states, which an independent program solved.
  { name: "20 pumps, k = 3", model: shortPipeline(3), measure: "unavailability", truth: 1.51428e-5 },
  { name: "20 pumps, k = 5", model: shortPipeline(5), measure: "unavailability", truth: 2.29516e-8 },
  { name: "unequal rates, one crew", model: oneCrew, measure: "unreliability", time: 20 },
  { name: "unequal rates, one crew, long mission", model: oneCrew, measure: "unreliability", time: 2e4 },
  { name: "unequal rates, one crew", model: oneCrew, measure: "mttf" },
  { name: "unequal rates, two crews", model: twoCrews, measure: "unavailability" },
  { name: "unequal rates, two crews", model: twoCrews, measure: "unavailability", time: 30 },
  { name: "ageing units", model: ageing, measure: "unavailability" },
  { name: "ageing units", model: ageing, measure: "mtbf" },
  { name: "ageing units, no repair", model: unrepaired, measure: "unreliability", time: 3 },
  { name: "voter with switch-over", model: hybrid, measure: "unreliability", time: 10 },
  { name: "imperfect coverage", model: computer, measure: "unreliability", time: 100 },
  { name: "window gate with load", model: relays, measure: "mtbf" },
  { name: "hidden failure, long mission", model: hidden, measure: "unreliability", time: 5000 },
  { name: "spares that the gates tell apart", model: thirdSpare, measure: "unavailability", time: 200 },
  { name: "ring of wearing lamps", model: ring, measure: "unreliability", time: 10 },
  { name: "15 of 100, busy crews", model: crowd, measure: "unreliability", time: 20 },
  { name: "pair, common failures", model: standby(2, 1, exponential({ rate: 5 })), measure: "unavailability" },
  ...LARGE_CASES,
];
