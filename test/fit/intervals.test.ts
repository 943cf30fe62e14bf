import { expect, test } from "vitest";
import { timeAt } from "../../src/distributions/fitting.js";
import { functionsOf, gamma, lognormal, weibull } from "../../src/distributions/index.js";
import { lawOf } from "../../src/distributions/law.js";
import { confidenceBands } from "../../src/fit/bands.js";
import { findPeak, type Peak } from "../../src/fit/estimate.js";
import { bLife, fit, reliabilityAt } from "../../src/fit/index.js";
import { logLikelihood } from "../../src/fit/likelihood.js";
import { bartlettFactor } from "../../src/fit/ratio-test.js";
import { ConfidenceRegion } from "../../src/fit/region.js";
import { sampleOf } from "../../src/fit/sample.js";
import { tally } from "../../src/fit/tally.js";
import { maximise } from "../../src/math/maximise.js";
import { Random } from "../../src/math/random.js";
import { studentQuantile } from "../../src/math/student.js";
import { expectClose } from "../math/close.js";
import { CHI_SQUARED_95, observe, plainLogLikelihood, readFixture, spans } from "./samples.js";

test.each(["nist-weibull.csv", "cracks.csv", "heavy-censoring.csv"])(
  "at each end of B10's interval for %s, the profile likelihood is at its limit",
  async (file) => {
    const data = await readFixture(file);
    const fitted = fit(data);
    for (const { distribution, logLikelihood: peak } of fitted.fits) {
      if (distribution.family !== "weibull" && distribution.family !== "gamma") continue;
      const { lower, upper } = bLife(fitted, { percent: 10, family: distribution.family });
      for (const life of [lower, upper]) {
        const withThatLife = ([logShape]: readonly number[]) => {
          const standard = { ...distribution, shape: Math.exp(logShape), scale: 1 };
          return plainLogLikelihood({ ...standard, scale: life / lawOf(standard).quantile(0.1) }, data);
        };
        const drop = peak - maximise(withThatLife, [Math.log(distribution.shape)]).value;
        expectClose(2 * drop, CHI_SQUARED_95 * bartlettFactor(data.reading.failures), 1e-4);
      }
    }
  },
);

test("the summary of many distinct intervals has the same likelihood ratios as they have", () => {
  const random = new Random(1);
  const times = functionsOf(weibull({ shape: 2, scale: 1 })).sample({ count: 20_000, seed: 1 });
  const around = (time: number): [number, number] => [
    time / (1 + random.uniform() / 4),
    time * (1 + random.uniform() / 4),
  ];
  const sample = sampleOf(tally(spans(...times.map(around))));
  const { point, memberAt, sample: coarse } = findPeak("weibull", sample) as Peak;
  const drop = (data: typeof sample) =>
    logLikelihood(memberAt(point), data) - logLikelihood(memberAt(point.map((x) => x + 0.01)), data);
  expect(coarse.intervals.length).toBeLessThan(5000);
  expectClose(drop(coarse), drop(sample), 1e-3);
});

test("the interval of a complete lognormal's mu is Student's, to within 1%", () => {
  for (const count of [5, 12, 100]) {
    const { fits } = fit(functionsOf(lognormal({ mu: 3, sigma: 1 })).sample({ count, seed: 1 }));
    const { mu, sigma } = fits.find(({ distribution }) => distribution.family === "lognormal")?.intervals ?? {};
    const halfWidth = (studentQuantile(0.975, count - 1) * sigma.value) / Math.sqrt(count - 1);
    expectClose(mu.upper - mu.value, halfWidth, 0.015);
    expectClose(mu.value - mu.lower, halfWidth, 0.015);
  }
});

test.each([
  [weibull({ shape: 2, scale: 1 }), 8, "complete"],
  [gamma({ shape: 3, scale: 1 }), 30, "inspected"],
  [lognormal({ mu: 0, sigma: 1 }), 20, "censored"],
] as const)("intervals of the mean life cover %j from %i %s units", (truth, count, watch) => {
  const random = new Random(1, watch);
  const { mean } = lawOf(truth);
  const runs = 400;
  let covered = 0;
  for (let run = 0; run < runs; run++) {
    const sample = sampleOf(tally(observe(truth, count, watch, random)));
    const { lower, upper } = new ConfidenceRegion(findPeak(truth.family, sample) as Peak, 0.9).interval(
      (member) => member.logMean,
      (y) => timeAt(y, sample.reference),
    );
    if (lower <= mean && mean <= upper) covered++;
  }
  expect(Math.abs(covered / runs - 0.9)).toBeLessThan(3.5 * Math.sqrt((0.9 * 0.1) / runs));
});

test("bands pass through the fitted functions, and agree with each other", async () => {
  const fitted = fit(await readFixture("genfan.csv"));
  for (const { distribution } of fitted.fits) {
    const bands = confidenceBands(fitted, distribution.family);
    const law = lawOf(distribution);
    for (const time of [1e-3, 5000, 1e6]) {
      for (const name of ["cdf", "survival", "hazard"] as const)
        expectClose(bands[name](time).value, law[name](time), 1e-9);
    }
    const life = bands.quantile(0.05);
    expectClose(life.value, law.quantile(0.05), 1e-10);
    expectClose(reliabilityAt(fitted, { time: life.lower, family: distribution.family }).lower, 0.95, 1e-5);
  }
});

test("an interval has no end where the data set none", () => {
  const fitted = fit(spans([0, 1, 2], [1, Infinity, 8], [0, 2, 3], [2, Infinity, 7]));
  expect(bLife(fitted, { percent: 90, family: "weibull" }).upper).toBe(Infinity);
});

test("a copy of a fit gives the same predictions, and bad requests are refused", () => {
  const fitted = fit([5, 5, 5]);
  expect(bLife(structuredClone(fitted), { percent: 10 })).toEqual(bLife(fitted, { percent: 10 }));
  expect(() => bLife(fitted, { percent: 100 })).toThrow("percent must be above 0 and below 100");
  expect(() => bLife(fitted, { percent: 10, family: "gamma" })).toThrow("the gamma was not fitted: every failure");
  expect(() => reliabilityAt([1, 2] as never, { time: 1 })).toThrow("must be a result of fit");
});
