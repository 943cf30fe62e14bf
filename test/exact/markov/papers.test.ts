import { describe, it } from "vitest";
import type { Distribution } from "../../../src/distributions/types.js";
import { and, atLeast, or } from "../../../src/model/gates.js";
import { type Description, expectClose, measured, rate } from "./support.js";

describe("Kasian's duplicate system", () => {
  const duplicate = (failure: number, repair?: number): Description => ({
    components: [{ name: "unit", count: 2, active: 1, life: rate(failure), repair: repair ? rate(repair) : undefined }],
    failsWhen: and(["unit"]),
    crews: { count: 1 },
  });
  const graphs = [
    [1, 5, 5, 0.507358777558],
    [1, 5, 0.1, 4.00876634662e-3],
    [1, 5, 0.01, 4.88530622682e-5],
    [4, 40, 0.1, 2.62128716315e-2],
    [3, 30, 0.01, 4.00500744013e-4],
  ];

  it.each(graphs)("has the closed-form reliability at rates %d and %d and time %d", async (λ, ν, t, tabulated) => {
    const d = Math.sqrt(4 * λ * ν + ν * ν);
    const reliability =
      Math.exp(-(λ + ν / 2) * t) * (Math.cosh((d * t) / 2) + ((2 * λ + ν) / d) * Math.sinh((d * t) / 2));
    const value = await measured(duplicate(λ, ν), "unreliability", t);
    expectClose([value, value], [1 - reliability, tabulated]);
  });

  it.each([
    [1, 5],
    [1e-6, 1e3],
    [1e-15, 1],
  ])("has the closed-form means at rates %d and %d", async (λ, ν) => {
    const cycle = λ * λ + λ * ν + ν * ν;
    expectClose(await measured(duplicate(λ, ν), "mttf"), 2 / λ + ν / λ ** 2, 1e-14);
    expectClose(await measured(duplicate(λ, ν), "unavailability"), λ ** 2 / cycle, 1e-14);
    expectClose(await measured(duplicate(λ, ν), "mtbf"), cycle / (λ * λ * ν), 1e-14);
  });

  it.each([1, 1e6, 1e12, 1e18, 1e19])("keeps its accuracy when stiff, at time %d", async (t) => {
    const [λ, ν] = [1e-6, 1e3];
    const fast = (2 * λ + ν + Math.sqrt(4 * λ * ν + ν * ν)) / 2;
    const slow = (λ * λ) / fast;
    const expected = (slow * Math.expm1(-fast * t) - fast * Math.expm1(-slow * t)) / (fast - slow);
    expectClose(await measured(duplicate(λ, ν), "unreliability", t), expected, 1e-11);
  });

  it("is an Erlang life without repair", async () => {
    expectClose(await measured(duplicate(2), "unreliability", 1.5), 1 - Math.exp(-3) * 4);
    expectClose(await measured(duplicate(2), "mttf"), 1);
  });
});

describe("the examples of Lewis et al.", () => {
  it.each([
    [1e-2, 2.46436467021e-3],
    [1e-3, 2.99886114574e-6],
    [1e-4, 3.59214938199e-9],
    [1e-5, 8.99700057441e-12],
    [1e-6, 6.29921402676e-14],
  ])("give Table 1 at rate %d", async (λ, expected) => {
    const components = [{ name: "unit", count: 4, active: 3, life: rate(λ), switchover: rate(1000) }];
    expectClose(await measured({ components, failsWhen: atLeast(3, ["unit"]) }, "unreliability", 10), expected);
  });

  it.each([1, 2.5])("give the closed form for processors, memories and a bus of shape %d", async (shape) => {
    const coverage = 0.955573;
    const life = (λ: number): Distribution => ({ family: "weibull", shape, scale: λ ** (-1 / shape) });
    const components = [
      { name: "processor", count: 3, life: life(1e-4), coverage },
      { name: "memory", count: 2, life: life(1e-5), coverage },
      { name: "bus", life: life(1e-6) },
    ];
    const survives = (λ: number, count: number) => {
      const failed = -Math.expm1(-λ * 10 ** shape);
      return (1 - failed + failed * coverage) ** count - (failed * coverage) ** count;
    };
    const model = { components, failsWhen: or([and(["processor"]), and(["memory"]), "bus"]) };
    expectClose(
      await measured(model, "unreliability", 10),
      1 - survives(1e-4, 3) * survives(1e-5, 2) * survives(1e-6, 1),
    );
  });

  const jetEngine = (coverage: number, supplyLife: Distribution): Description => {
    const rates = { IC: 1.5e-5, CPU: 3.26e-5, BUS: 1e-5, OD: 3e-6, CCR: 4.26e-6 };
    const allChannels = (...parts: string[]) => and([1, 2, 3].map((i) => or(parts.map((part) => `${part}[${i}]`))));
    return {
      components: [
        { name: "PS", count: 3, life: supplyLife, coverage },
        ...Object.entries(rates).map(([name, λ]) => ({ name, count: 3, life: rate(λ), coverage })),
        { name: "DC", count: 2, life: rate(7e-6), coverage },
      ],
      failsWhen: or([
        and(["DC"]),
        atLeast(2, ["CPU"]),
        allChannels("PS", "BUS", "CPU", "IC", "OD"),
        allChannels("PS", "BUS", "IC", "CCR"),
        allChannels("PS", "BUS", "OD", "CCR"),
      ]),
    };
  };

  it("give the jet engine's unreliability with and without full coverage", async () => {
    expectClose(await measured(jetEngine(1, rate(3e-5)), "unreliability", 10), 3.241228e-7, 2e-7);
    expectClose(await measured(jetEngine(0.999, rate(3e-5)), "unreliability", 10), 3.308917e-6, 2e-7);
  });

  it("give the jet engine the same unreliability with Weibull supplies of the same cumulative hazard", async () => {
    const wearing = jetEngine(0.999, { family: "weibull", shape: 2, scale: 10 / Math.sqrt(3e-4) });
    const constant = jetEngine(0.999, rate(3e-5));
    expectClose(await measured(wearing, "unreliability", 10), await measured(constant, "unreliability", 10));
  });
});
