import { expect, expectTypeOf, test } from "vitest";
import { summaryOf } from "../../src/display/displayable.js";
import { functionsOf, loglogistic, mixture, weibull } from "../../src/distributions/index.js";
import { regionOf } from "../../src/fit/bands.js";
import { drawDistribution } from "../../src/fit/draws.js";
import { bLife, fit, reliabilityAt } from "../../src/fit/index.js";
import { bartlettFactor } from "../../src/fit/ratio-test.js";
import { maximise } from "../../src/math/maximise.js";
import { Random } from "../../src/math/random.js";
import { expectClose } from "../math/close.js";
import { CHI_SQUARED_95, expectMaximum, observe, plainLogLikelihood } from "./samples.js";

const times = [12, 15, 17, 19, 22, 26, 31, 40, 58, 130];

test("one family gives a distribution of its own type", () => {
  const fitted = fit(times, { family: "weibull" });
  expectTypeOf(fitted.distribution.shape).toBeNumber();
  expect(fitted.fits).toEqual(
    fit(times).fits.flatMap((each) => (each.family === "weibull" ? { ...each, margin: 0 } : [])),
  );
  expect(() => bLife(fitted, { percent: 10, family: "gamma" })).toThrow("not among the families asked for");
});

test("OIS ranks only families of one scale and a free shape", () => {
  expect(fit(times, { family: ["loglogistic", "weibull"] }).criterion).toBe("OIS");
  expect(summaryOf(fit(times, { family: ["normal", "weibull"] }))).toContain("OIS does not apply to the normal");
  expect(fit(times, { family: ["gamma", "weibull"], shape: 2 }).criterion).toBe("AIC");
});

test("a fixed shape has the closed form, and costs one parameter", () => {
  const { distribution, fits } = fit(times, { family: "weibull", shape: 2 });
  expectClose(distribution.scale, Math.hypot(...times) / Math.sqrt(10), 1e-9);
  expect(fits[0].aic).toBe(2 - 2 * fits[0].logLikelihood);
});

test("with a fixed shape and no failure, the result is the bound under which that had a 5% chance", () => {
  const fitted = fit({ times, failed: times.map(() => false) }, { family: "weibull", shape: 2 });
  const { survival } = functionsOf(fitted.distribution);
  expectClose(
    times.reduce((chance, time) => chance * survival(time), 1),
    0.05,
    1e-12,
  );
  expect(fitted.warnings).toEqual([expect.stringContaining("lower bound")]);
  expect(bLife(fitted, { percent: 10 }).upper).toBe(Infinity);
  expectClose(reliabilityAt(fitted, { time: 30 }).lower, survival(30), 1e-12);
});

test("the normal of complete data has their mean and sd, and warns of its share below 0", () => {
  const { distribution, warnings } = fit(times, { family: "normal" });
  expectClose(distribution.mean, 37, 1e-9);
  expectClose(distribution.sd, Math.hypot(...times.map((time) => time - 37)) / Math.sqrt(10), 1e-9);
  expect(warnings).toContainEqual(expect.stringContaining("negative life"));
});

test.each(["censored", "inspected"] as const)("the log-logistic of %s data is a maximum", (watch) => {
  const data = observe(loglogistic({ shape: 3, scale: 10 }), 40, watch, new Random(1));
  expectMaximum(fit(data, { family: "loglogistic" }).fits[0], (each) => plainLogLikelihood(each, data));
});

const delayed = observe(weibull({ shape: 2.5, scale: 100, threshold: 200 }), 80, "censored", new Random(1));

test("a threshold is a maximum, and at the ends of B10's interval the profile likelihood is at its limit", () => {
  const fitted = fit(delayed, { family: "weibull3" });
  const [best] = fitted.fits;
  expectMaximum(best, (each) => plainLogLikelihood(each, delayed));
  const { lower, upper } = bLife(fitted, { percent: 10 });
  for (const life of [lower, upper]) {
    const withThatLife = ([logShape, logGap]: readonly number[]) => {
      const [shape, gap] = [Math.exp(logShape), Math.exp(logGap)];
      const scale = gap / (-Math.log(0.9)) ** (1 / shape);
      return plainLogLikelihood({ family: "weibull", shape, scale, threshold: life - gap }, delayed);
    };
    const drop = best.logLikelihood - maximise(withThatLife, [1, 4.5]).value;
    expectClose(2 * drop, CHI_SQUARED_95 * bartlettFactor(fitted.units.failures, 3), 3e-3);
  }
  // The data allow failures from a little before the fitted threshold.
  const early = reliabilityAt(fitted, { time: 0.999 * best.distribution.threshold });
  expect([early.value, early.upper, early.lower < 0.9999]).toEqual([1, 1, true]);
});

test("two Weibulls are a maximum near the truth, with the smaller scale first", () => {
  const parts = [
    { weight: 0.7, distribution: weibull({ shape: 4, scale: 1000 }) },
    { weight: 0.3, distribution: weibull({ shape: 1.5, scale: 100 }) },
  ];
  const data = observe(mixture({ parts }), 80, "complete", new Random(1));
  const [{ distribution, logLikelihood, intervals, standardErrors }] = fit(data, { family: "weibullMixture" }).fits;
  expect(plainLogLikelihood(distribution, data)).toBeCloseTo(logLikelihood, 8);
  expect(logLikelihood).toBeGreaterThan(plainLogLikelihood(mixture({ parts }), data));
  for (const [name, truth] of Object.entries({ weight1: 0.3, shape1: 1.5, scale1: 100, shape2: 4, scale2: 1000 })) {
    expect(Math.abs(intervals[name].value - truth)).toBeLessThan(4 * standardErrors[name]);
  }
});

test("the percentiles of drawn distributions are the ends of the fit's intervals", () => {
  const fitted = fit(
    { times: [...times, ...Array(90).fill(130)], failed: Array.from({ length: 100 }, (_, i) => i < 10) },
    { family: "weibull" },
  );
  const random = new Random(1);
  const means = Array.from({ length: 1000 }, () => functionsOf(drawDistribution(regionOf(fitted), random)).mean);
  const { lower, upper } = fitted.fits[0].meanLife;
  for (const outside of [means.filter((mean) => mean < lower), means.filter((mean) => mean > upper)]) {
    expect(Math.abs(outside.length - 25)).toBeLessThan(4 * 5);
  }
});

test("an error that all the times share widens what depends on the scale, and nothing else", () => {
  const lives = { times, failed: times.map(() => true) };
  const [plain, blurred] = [lives, { ...lives, scaleError: 0.2, warnings: ["Rough."] }].map((each) =>
    fit(each, { family: "weibull" }),
  );
  const reach = (fitted: typeof plain) => {
    const { value, upper } = bLife(fitted, { percent: 10 });
    return Math.log(upper / value);
  };
  expectClose(reach(blurred), Math.hypot(reach(plain), 0.2 * Math.sqrt(CHI_SQUARED_95)), 1e-9);
  expectClose(blurred.fits[0].intervals.shape.upper, plain.fits[0].intervals.shape.upper, 1e-12);
  expect(blurred.warnings[0]).toBe("Rough.");
});

test.each([
  [() => fit([100, 100.01, 100.3, 102, 110, 160, 400], { family: "weibull3" }), "nears the first failure"],
  [() => fit([2, 60, 80, 90, 95, 98, 100], { family: "weibull3" }), "greatest with no threshold"],
  [() => fit([5, 5, 5, 5, 9, 9, 9, 9], { family: "weibullMixture" }), "a part collapses"],
  [() => fit(times, { family: "beta" as never }), "family must be one of"],
  [() => fit(times, { family: [] }), "a family or a list of them"],
  [() => fit(times, { family: "gamma", shape: 2 }), "not among the families"],
])("what has no estimate is refused (%#)", (call, message) => {
  expect(call).toThrow(message);
});
