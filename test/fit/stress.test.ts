import { expect, test } from "vitest";
import { functionsOf, lognormal, weibull } from "../../src/distributions/index.js";
import { bLife, fit } from "../../src/fit/index.js";
import { Random } from "../../src/math/random.js";
import { studentQuantile } from "../../src/math/student.js";
import { expectClose } from "../math/close.js";
import { plainLogLikelihood, spans, testHot } from "./samples.js";

const hot = { stress: { celsius: "arrhenius" }, at: { celsius: 40 } } as const;

// Few levels are fitted apart, and many by moving the lives.
test.each([3, 600])(
  "a complete lognormal at %i levels is the least-squares line, with Student's interval",
  (levels) => {
    const count = Math.max(18, levels);
    const volts = Array.from({ length: count }, (_, i) => 10 + (20 * (i % levels)) / levels);
    const times = functionsOf(lognormal({ mu: 12, sigma: 0.5 }))
      .sample({ count, seed: 1 })
      .map((time, i) => time / volts[i] ** 2);
    const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / count;
    const [x, y] = [volts, times].map((values) => values.map(Math.log));
    const squares = count * mean(x.map((each) => (each - mean(x)) ** 2));
    const slope = (count * mean(x.map((each, i) => (each - mean(x)) * y[i]))) / squares;
    const intercept = mean(y) - slope * mean(x);
    const sigma = Math.sqrt(mean(y.map((each, i) => (each - intercept - slope * x[i]) ** 2)));

    const [best] = fit(
      { times, stresses: { volts } },
      { family: "lognormal", stress: { volts: "power" }, at: { volts: 5 } },
    ).fits;
    expect(best.coefficients).toEqual({ intercept: expect.closeTo(intercept, 6), volts: expect.closeTo(slope, 6) });
    expect(best.distribution).toEqual({
      family: "lognormal",
      mu: expect.closeTo(intercept + slope * Math.log(5), 6),
      sigma: expect.closeTo(sigma, 7),
    });
    expect(best.logLikelihood).toBeCloseTo(-count * (mean(y) + Math.log(sigma * Math.sqrt(2 * Math.PI * Math.E))), 7);
    const halfWidth = studentQuantile(0.975, count - 2) * sigma * Math.sqrt(count / (count - 2) / squares);
    expectClose((best.coefficientIntervals?.volts.upper ?? 0) - slope, halfWidth, 0.01);
  },
);

test("with survivors, each family's likelihood is that of its levels, and the life in use is near the truth", () => {
  const truth = weibull({ shape: 2, scale: 5e4 });
  const data = testHot(truth, [60, 105, 125], 15, 0.6, new Random(1));
  const fitted = fit(data, { ...hot, family: ["weibull", "loglogistic"] });
  for (const { distribution, coefficients = {}, logLikelihood } of fitted.fits) {
    const heights = (data.stresses?.celsius ?? []).map((celsius, i) => {
      const scale = Math.exp(coefficients.intercept + (coefficients.celsius * 11604.518) / (celsius + 273.15));
      return plainLogLikelihood({ ...distribution, scale }, spans([data.left[i], data.right[i]]));
    });
    expect(heights.reduce((sum, height) => sum + height)).toBeCloseTo(logLikelihood, 7);
  }
  const { value, lower, upper } = bLife(fitted, { percent: 10, family: "weibull" });
  expect(Math.abs(Math.log(value / functionsOf(truth).quantile(0.1)))).toBeLessThan(Math.log(upper / lower));
});

test.each([
  ["do not share one shape", [1, 6, 1], [900, 300, 100]],
  ["do not follow the law", [3, 3, 3], [900, 900, 100]],
])("levels that %s are warned of", (warning, shapes, scales) => {
  const times = shapes.flatMap((shape, seed) =>
    functionsOf(weibull({ shape, scale: scales[seed] })).sample({ count: 20, seed }),
  );
  const celsius = times.map((_, i) => 80 + 20 * Math.floor(i / 20));
  expect(fit({ times, stresses: { celsius } }, { ...hot, family: "weibull" }).warnings).toContainEqual(
    expect.stringContaining(warning),
  );
});

const times = [5, 7, 9, 20, 20, 20];
const sixUnits = (celsius: number[], more = {}) => ({
  times,
  failed: times.map((time) => time < 20),
  stresses: { celsius, ...more },
});
const twoLevels = sixUnits([90, 90, 90, 60, 60, 60]);

test.each([
  [() => fit(twoLevels, hot), "too few levels have failures"],
  [() => fit(sixUnits([9, 9, 9, 9, 9, 9]), hot), "has one level"],
  [() => fit(twoLevels, { stress: hot.stress }), 'must give the value of "celsius"'],
  [() => fit(twoLevels, { ...hot, family: "normal" }), "no single scale"],
  [() => fit(twoLevels, { stress: { temp_K: "arrhenius" }, at: { temp_K: 300 } }), "takes °C"],
  [() => fit(sixUnits([9, 0, 9, 6, 6, 6]), { ...hot, stress: { celsius: "power" } }), "must be positive, got 0"],
  [
    () =>
      fit(sixUnits([9, 6, 9, 6, 6, 9], { volts: [3, 2, 3, 2, 2, 3] }), {
        stress: { celsius: "linear", volts: "power" },
        at: { celsius: 1, volts: 1 },
      }),
    "vary together",
  ],
])("a test that cannot be fitted is refused (%#)", (call, message) => {
  expect(call).toThrow(message);
});
