import { expect, test } from "vitest";
import { fitLifetime } from "../../src/analysis/fit-lifetime.js";
import { lifetimes } from "../../src/analysis/lifetimes.js";
import { jackknifedAutocorrelation } from "../../src/analysis/stopping-rule.js";
import { summaryOf } from "../../src/display/displayable.js";
import { fixed, weibull } from "../../src/distributions/index.js";
import { fit } from "../../src/fit/index.js";
import { Random } from "../../src/math/random.js";
import { or } from "../../src/model/gates.js";
import { system } from "../../src/model/system.js";
import type { Component } from "../../src/model/types.js";

const inSeries = (unit: Partial<Component>) =>
  system({ components: [{ name: "c", count: 4, ...unit }], failsWhen: or(["c"]) });
/** The first of four failures is a Weibull of shape 2 and scale 5. */
const model = inSeries({ life: weibull({ shape: 2, scale: 10 }) });

test("it recovers a known lifetime distribution, and stops at the first size where all three families pass", async () => {
  const fitted = await fitLifetime(model, { seed: 1 });
  const { intervals, standardErrors } = fitted.fits[0];
  expect([fitted.selected, fitted.converged]).toEqual(["weibull", true]);
  expect(Math.abs(intervals.shape.value - 2)).toBeLessThan(4 * standardErrors.shape);
  expect(Math.abs(intervals.scale.value - 5)).toBeLessThan(4 * standardErrors.scale);
  for (let count = 2000; count <= fitted.count; count += 50) {
    const passes = fitted.trace.filter((check) => check.count === count && check.passed);
    expect(passes.length === 3).toBe(count === fitted.count);
  }
  expect(fitted.fits).toEqual(fit(await lifetimes(model, { count: fitted.count, seed: 1 })).fits);
  expect(summaryOf(fitted)).toContain("until the stopping rule was met");
});

test("the trace holds the mean and the relative precision of the batch estimates", async () => {
  const { trace, converged, warnings } = await fitLifetime(model, {
    seed: 2,
    batchSize: 20,
    maxCount: 200,
    precision: 1e-3,
  });
  const logs = (await lifetimes(model, { count: 200, seed: 2 })).times.map(Math.log);
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  const deviation = (values: number[]) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
  const sigmas = Array.from({ length: 10 }, (_, batch) => deviation(logs.slice(20 * batch, 20 * batch + 20)));
  expect(trace.at(-1)).toMatchObject({
    family: "lognormal",
    shape: expect.closeTo(mean(sigmas), 8),
    precision: expect.closeTo((2.2621571628 * deviation(sigmas)) / 3 / mean(sigmas), 8),
  });
  expect([converged, warnings[0]]).toEqual([false, expect.stringContaining("maxCount ended the run at 200")]);
});

test("the jackknife removes the bias of −1/n from the autocorrelation of independent values", () => {
  const random = new Random(1);
  const runs = 20_000;
  let sum = 0;
  for (let run = 0; run < runs; run++)
    sum += jackknifedAutocorrelation(Array.from({ length: 20 }, () => random.normal()));
  expect(Math.abs(sum / runs)).toBeLessThan((4 * 0.3) / Math.sqrt(runs));
  expect(jackknifedAutocorrelation([1, -1, 1, -1, 1, -1, 1, -1])).toBe(2 * -0.875 + 0.75);
});

test("a horizon gives a censored fit, and lifetimes that never vary end at maxCount", async () => {
  const censored = await fitLifetime(model, { seed: 3, horizon: 5, autocorrelation: 1 });
  expect(Math.abs(censored.units.survivors / censored.count - Math.exp(-1))).toBeLessThan(4 * 0.011);
  const constant = await fitLifetime(inSeries({ life: fixed({ value: 3 }) }), { seed: 1, maxCount: 500 });
  expect([constant.converged, constant.count, constant.refused.length]).toEqual([false, 500, 3]);
});

test("a time limit returns what there is, and a signal rejects", async () => {
  const fitted = await fitLifetime(model, { seed: 1, precision: 1e-9, maxCount: 500_000, timeLimit: 0.2 });
  expect(fitted.warnings[0]).toContain("timeLimit ended the run");
  await expect(fitLifetime(model, { signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow("stop");
});

test("bad options, and a system that starts down, are refused", async () => {
  await expect(fitLifetime(model, { count: 5 } as never)).rejects.toThrow('no option "count"');
  await expect(fitLifetime(model, { minCount: 1000, maxCount: 500 })).rejects.toThrow("maxCount must be");
  await expect(fitLifetime(inSeries({ probability: 0.1 }), { seed: 1, horizon: 1 })).rejects.toThrow(
    "down from the start",
  );
});
