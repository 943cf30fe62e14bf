import { expect, test } from "vitest";
import { exponential, functionsOf, gamma, lognormal, weibull } from "../../src/distributions/index.js";
import { findPeak, type Peak } from "../../src/fit/estimate.js";
import { goodnessOfFit } from "../../src/fit/goodness.js";
import { fit } from "../../src/fit/index.js";
import { sampleOf } from "../../src/fit/sample.js";
import { tally } from "../../src/fit/tally.js";
import { Random } from "../../src/math/random.js";
import { observe, spans } from "./samples.js";

test.each([
  [weibull({ shape: 2, scale: 1 }), 40, "complete"],
  [exponential({ rate: 1 }), 80, "censored"],
  [gamma({ shape: 3, scale: 1 }), 200, "inspected"],
] as const)("the check of fit rejects a true %j from %i %s units about as often as it says", (truth, count, watch) => {
  const random = new Random(1, watch);
  const runs = 300;
  let rejected = 0;
  for (let run = 0; run < runs; run++) {
    const peak = findPeak(truth.family, sampleOf(tally(observe(truth, count, watch, random)))) as Peak;
    if (goodnessOfFit(peak, 0.8)?.adequate === false) rejected++;
  }
  expect(Math.abs(rejected / runs - 0.2)).toBeLessThan(3.5 * Math.sqrt((0.2 * 0.8) / runs));
});

test("a mixture of two failure modes suits no family, and the fit says so", () => {
  const times = [10, 300].flatMap((scale) =>
    functionsOf(weibull({ shape: 3, scale })).sample({ count: 30, seed: scale }),
  );
  expect(fit(times).warnings).toEqual([expect.stringContaining("None of the families suits")]);
});

test("in a large sample only the true family passes, and the others' gaps are measured", () => {
  const truth = lognormal({ mu: 0, sigma: 0.5 });
  const { fits, exponentialTest } = fit(functionsOf(truth).sample({ count: 30_000, seed: 1 }), { confidence: 0.999 });
  expect(fits.map((each) => each.goodnessOfFit?.adequate)).toEqual([true, false, false, false]);
  expect(exponentialTest?.adequate).toBe(false);
  const times = Array.from({ length: 99 }, (_, i) => functionsOf(truth).quantile((i + 1) / 100));
  for (const { distribution, goodnessOfFit } of fits) {
    const gap = Math.max(...times.map((time, i) => Math.abs(functionsOf(distribution).cdf(time) - (i + 1) / 100)));
    expect(Math.abs((goodnessOfFit?.largestGap ?? 1) - gap)).toBeLessThan(0.01 + 0.15 * gap);
  }
});

test("there is no verdict when a family can pass through every inspection result", () => {
  const { fits } = fit(spans([0, 1, 30], [1, 2, 50], [2, Infinity, 20]));
  expect(
    fits.slice(0, 3).map(({ distribution, margin, goodnessOfFit }) => [distribution.family, margin, goodnessOfFit]),
  ).toEqual([
    ["weibull", 0, null],
    ["gamma", 0, null],
    ["lognormal", 0, null],
  ]);
});
