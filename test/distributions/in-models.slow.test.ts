import { describe, expect, test } from "vitest";
import {
  and,
  type Distribution,
  exponential,
  functionsOf,
  loglogistic,
  lognormal,
  mixture,
  mttf,
  normal,
  system,
  unavailability,
  unreliability,
  weibull,
} from "../../src/index.js";
import { integrate } from "../../src/math/quadrature.js";
import { expectClose } from "../math/close.js";

const two = (weight: number, first: Distribution, second: Distribution) =>
  mixture({
    parts: [
      { weight, distribution: first },
      { weight: 1 - weight, distribution: second },
    ],
  });

const LIVES: Record<string, Distribution> = {
  "a log-logistic": loglogistic({ shape: 3, scale: 1000 }),
  "a normal": normal({ mean: 1000, sd: 450 }),
  "a threshold": weibull({ shape: 1.6, scale: 800, threshold: 300 }),
  "a threshold and a falling hazard": weibull({ shape: 0.7, scale: 800, threshold: 300 }),
  "a mixture": two(0.1, weibull({ shape: 1.5, scale: 60 }), weibull({ shape: 4, scale: 1100 })),
  "a mixture with a narrow weak part": two(0.02, lognormal({ mu: 5, sigma: 0.01 }), weibull({ shape: 4, scale: 1100 })),
};

const simulation = { method: "simulation", precision: 0.08, seed: 1, threads: 1 } as const;

function expectToHold(
  { value, lower, upper, converged }: { value: number; lower: number; upper: number; converged: boolean },
  truth: number,
) {
  expect(converged).toBe(true);
  expect(Math.abs(value - truth)).toBeLessThan((4 * (upper - lower)) / 3.92 + 1e-9 * truth);
}

describe.each(Object.keys(LIVES))("units whose life has %s", (name) => {
  const life = LIVES[name];
  const law = functionsOf(life);
  const breaks = [140, 148, 156, 300];

  test("fail in parallel as the formula says, exactly and by simulation", async () => {
    const model = system({ components: [{ name: "unit", count: 4, life }], failsWhen: and(["unit"]) });
    expectClose((await unreliability(model, { time: 320, method: "exact" })).value, law.cdf(320) ** 4, 1e-10);
    expectToHold(await unreliability(model, { time: 320, ...simulation }), law.cdf(320) ** 4);
    const mean = integrate((time) => -Math.expm1(4 * Math.log1p(-law.survival(time))), 0, Infinity, {
      breaks,
      scale: 1000,
    });
    expectClose((await mttf(model, { method: "exact" })).value, mean.value, 1e-8);
    expectToHold(await mttf(model, simulation), mean.value);
  });

  test("share a load as the integral says, exactly and by simulation", async () => {
    const load = { on: "groupFailures" as const, factors: [1, 3] };
    const model = system({ components: [{ name: "unit", count: 2, life, load }], failsWhen: and(["unit"]) });
    // One fails first, at the quantile of some share, and the other then has three times its hazard.
    const second = (share: number) => 2 * (1 - share) * (1 - (law.survival(400) / (1 - share)) ** 3);
    const truth = integrate(second, 0, law.cdf(400)).value;
    const exact = unreliability(model, { time: 400, method: "exact" });
    if (life.family === "loglogistic" || life.family === "normal") expectClose((await exact).value, truth, 1e-6);
    else await expect(exact).rejects.toThrow("too irregular");
    expectToHold(await unreliability(model, { time: 400, ...simulation }), truth);
  });

  test("and repair are down for the long-run share that their means give", async () => {
    const repair = two(0.8, exponential({ mean: 2 }), normal({ mean: 24, sd: 4 }));
    const model = system({ components: [{ name: "unit", count: 3, life, repair }], failsWhen: and(["unit"]) });
    const down = functionsOf(repair).mean;
    expectToHold(await unavailability(model, simulation), (down / (down + law.mean)) ** 3);
  });
});
