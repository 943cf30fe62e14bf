import { describe, expect, it } from "vitest";
import { lawOf } from "../../../src/distributions/law.js";
import type { Distribution } from "../../../src/distributions/types.js";
import { integrate } from "../../../src/math/quadrature.js";
import { and, atLeast, not, or } from "../../../src/model/gates.js";
import type { Component } from "../../../src/model/types.js";
import { answer, type Description, expectClose, measured, rate } from "./support.js";

const weibull = (shape: number, scale: number): Distribution => ({ family: "weibull", shape, scale });
const parallel = (...components: Component[]): Description => ({
  components,
  failsWhen: and(components.map(({ name }) => name)),
});

describe("a chain with time-dependent hazards", () => {
  const lives: Distribution[] = [
    weibull(0.1, 100),
    weibull(0.5, 100),
    weibull(2.5, 100),
    weibull(40, 3),
    { family: "gamma", shape: 0.3, scale: 50 },
    { family: "gamma", shape: 7, scale: 5 },
    { family: "lognormal", mu: 3, sigma: 2.5 },
    { family: "lognormal", mu: 1, sigma: 0.05 },
  ];

  it.each(lives)("follows independent units of life %j into the far tail", async (life) => {
    const law = lawOf(life);
    const times = [0, ...[1e-10, 1e-3, 0.5, 0.5, 0.999].map((chance) => law.quantile(chance))];
    const { values } = await answer(parallel({ name: "unit", count: 3, life }), "unreliability", times);
    expectClose(
      values,
      times.map((time) => law.cdf(time) ** 3),
    );
  });

  it.each(lives)("finds the mean of the life %j", async (life) => {
    expectClose(await measured(parallel({ name: "unit", life }), "mttf"), lawOf(life).mean);
  });

  it("starts from a unit's age", async () => {
    const model = parallel({ name: "old", life: weibull(2, 100), age: 50 }, { name: "new", life: weibull(2, 100) });
    const failed = (age: number) => -Math.expm1(-(2 * age * 1e-6 + 1e-12) / 1e4);
    expectClose(await measured(model, "unreliability", 1e-6), failed(50) * failed(0));
  });

  it("equals the exponential chain on the scale of cumulative hazard, with load, coverage and hot spares", async () => {
    const model = (life: Distribution): Description => ({
      components: [
        { name: "a", count: 4, active: 2, dormancy: 1, life, coverage: 0.9999 },
        { name: "b", count: 4, life, load: { on: "precedingRun", factors: [1, 4, 9], circular: true } },
        { name: "c", probability: 0.01 },
      ],
      failsWhen: or([and(["a"]), atLeast(3, ["b", "c"])]),
    });
    const times = [1e-12, 1e-3, 2, 50];
    const { values } = await answer(model(weibull(0.6, 10)), "unreliability", times);
    const exposures = times.map((time) => (time / 10) ** 0.6);
    expectClose(values, (await answer(model(rate(1)), "unreliability", exposures)).values);
  });

  it("is not slowed or misled by a fast switch-over in a long mission", async () => {
    const life = weibull(2, 1e6);
    const model = parallel({ name: "unit", count: 2, active: 1, dormancy: 1, life, switchover: rate(1e3) });
    const law = lawOf(life);
    // Down when both have failed, or the first has and the spare is still being switched in.
    const switching = integrate((ago) => law.density(1e3 - ago) * Math.exp(-1e3 * ago), 0, 0.1).value;
    expectClose(await measured(model, "unavailability", 1e3), law.cdf(1e3) ** 2 + switching * law.survival(1e3));
    expectClose(
      await measured(model, "unavailability", 2e6),
      law.cdf(2e6) ** 2 + law.density(2e6) * 1e-3 * law.survival(2e6),
    );
  });

  it("counts an unlikely but very long life in the mean", async () => {
    const model: Description = {
      components: [
        { name: "brief", life: weibull(3, 1) },
        { name: "lasting", life: weibull(2, 1e40) },
        { name: "luck", probability: 1e-35 },
      ],
      failsWhen: and(["brief", or(["lasting", not("luck")])]),
    };
    expectClose(await measured(model, "mttf"), lawOf(weibull(3, 1)).mean + 1e-35 * lawOf(weibull(2, 1e40)).mean);
  });

  it("says plainly when the system may last for ever", async () => {
    const model = parallel({ name: "unit", life: weibull(2, 10) }, { name: "guard", probability: 0.25 });
    expect(await measured(model, "mttf")).toBe(Infinity);
    expect(await measured(model, "mtbf")).toBe(Infinity);
    expectClose(await measured(model, "unavailability"), 0.25);
    expect(await measured(parallel({ name: "unit", life: weibull(2, 10) }), "unavailability")).toBe(1);
  });

  it("tells a first failure from being down, in a tree that is not coherent", async () => {
    const components = [
      { name: "a", life: weibull(2, 10) },
      { name: "b", life: weibull(2, 20) },
    ];
    const model = { components, failsWhen: and(["a", not("b")]) };
    expectClose(await measured(model, "unavailability", 10), -Math.expm1(-1) * Math.exp(-0.25));
    expectClose(await measured(model, "unreliability", 10), -0.8 * Math.expm1(-1.25));
  });
});
