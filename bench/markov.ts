// Chains of about 1e5 states, of four shapes, in every measure. Each time covers generating the chain and solving it.
import {
  atLeast,
  type Component,
  exponential,
  type Model,
  mtbf,
  mttf,
  system,
  unavailability,
  unreliability,
} from "meantime";
import { printTable, timed } from "./support.js";

function units(count: number, describe: (index: number) => Omit<Component, "name">): Component[] {
  return Array.from({ length: count }, (_, index) => ({ name: `unit${index}`, ...describe(index) }));
}

function rates(failure: number, repair: number): Omit<Component, "name"> {
  return { life: exponential({ rate: failure }), repair: exponential({ rate: repair }) };
}

/** The crews and loads make the units depend on one another, so that only a chain can solve these. */
function voting(k: number, components: Component[], crews?: number): Model {
  return system({
    components,
    failsWhen: atLeast(
      k,
      components.map(({ name }) => name),
    ),
    crews: { count: crews },
  });
}

const load: Component["load"] = { on: "groupFailures", factors: [1, 2] };
const cases: [name: string, model: Model, time: number][] = [
  [
    "8 unlike units queue for one crew",
    voting(
      8,
      units(8, (i) => rates(1e-3 * (1 + i / 3), 1 + i / 7)),
      1,
    ),
    100,
  ],
  [
    "17 unlike units, rates 1e-6 to 1e3",
    voting(
      14,
      units(17, (i) => rates(1e-6 * (i + 1), 10 ** (3 - 0.3 * i))),
      16,
    ),
    1e6,
  ],
  [
    "5 groups of 9 under load",
    voting(
      40,
      units(5, (i) => ({ count: 9, load, ...rates(0.01 * (i + 1), 1 / (i + 1)) })),
    ),
    1e6,
  ],
  [
    "2 groups of 316 under load",
    voting(
      560,
      units(2, (i) => ({ count: 316, load, ...rates(0.3 * (i + 1), 1 / (i + 1)) })),
    ),
    1e6,
  ],
];

const method = "exact";
const rows = [];
for (const [name, model, time] of cases) {
  const measures = {
    [`unreliability at ${time}`]: () => unreliability(model, { time, method }),
    [`unavailability at ${time}`]: () => unavailability(model, { time, method }),
    "long-run unavailability": () => unavailability(model, { method }),
    mttf: () => mttf(model, { method }),
    mtbf: () => mtbf(model, { method }),
  };
  for (const [measure, solve] of Object.entries(measures)) {
    const { result, seconds } = await timed(solve);
    rows.push({
      Model: name,
      Measure: measure,
      States: /(\d+) states/.exec(result.reason)?.[1],
      Value: result.value.toExponential(6),
      "CPU (s)": seconds.toFixed(2),
    });
  }
}
printTable(rows);
