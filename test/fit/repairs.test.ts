import { expect, test } from "vitest";
import { functionsOf } from "../../src/distributions/index.js";
import { bLife, fitRepairs, futureFailures } from "../../src/fit/index.js";
import { bartlettFactor } from "../../src/fit/ratio-test.js";
import { meanFailuresOf } from "../../src/fit/repairs/mean-failures.js";
import { maximise } from "../../src/math/maximise.js";
import { Random } from "../../src/math/random.js";
import { studentQuantile } from "../../src/math/student.js";
import { expectClose } from "../math/close.js";
import { CHI_SQUARED_95, plainRepairHeight, repairHistories } from "./samples.js";

const log = repairHistories(3, 0.7, 12, 3000, new Random(1));
const fitted = fitRepairs(log);
const failures = log.units.flatMap((unit) => unit.failures);

test("each model's likelihood is that of the definition, and minimal repair has Crow's closed form", () => {
  for (const { life, improvement, logLikelihood } of fitted.fits) {
    expect(plainRepairHeight(log, life.shape, life.scale, improvement)).toBeCloseTo(logLikelihood, 8);
  }
  const shape = failures.length / failures.reduce((sum, time) => sum + Math.log(3000 / time), 0);
  expectClose(fitted.fits.find(({ model }) => model === "minimal")?.life.shape ?? 0, shape, 1e-8);
  expect([fitted.selected, fitted.trendTest?.trend]).toEqual(["imperfect", "rising"]);
});

test("at each end of the improvement's interval, the profile likelihood is at its limit", () => {
  const [{ intervals, logLikelihood }] = fitted.fits;
  for (const end of [intervals.improvement.lower, intervals.improvement.upper]) {
    const { value } = maximise(([a, b]) => plainRepairHeight(log, Math.exp(a), Math.exp(b), end), [1, 7]);
    expectClose(2 * (logLikelihood - value), CHI_SQUARED_95 * bartlettFactor(failures.length, 3), 3e-3);
  }
  const saved = JSON.parse(JSON.stringify(fitted));
  expectClose(bLife(saved, { percent: 10 }).value, functionsOf(fitted.life).quantile(0.1), 1e-9);
});

test("the mean failures and their variance are Nelson's, and Lawless and Nadeau's", () => {
  const units = log.units.map(({ failures }, i) => {
    const end = 1200 + 150 * i;
    return {
      name: String(i),
      end,
      failures: failures.map((time) => 50 * Math.ceil(time / 50)).filter((time) => time <= end),
    };
  });
  const residuals = units.map(() => 0);
  let mean = 0;
  for (const { time, value, upper } of meanFailuresOf(units, 0.95)) {
    const atRisk = units.filter(({ end }) => end >= time).length;
    const counts = units.map((unit) => unit.failures.filter((each) => each === time).length);
    const rise = counts.reduce((sum, count) => sum + count) / atRisk;
    mean += rise;
    for (const [i, { end }] of units.entries()) if (end >= time) residuals[i] += (counts[i] - rise) / atRisk;
    expectClose(value, mean, 1e-12);
    expectClose(
      mean * Math.log(upper / mean),
      studentQuantile(0.975, 11) * Math.hypot(...residuals) * Math.sqrt(12 / 11),
      1e-9,
    );
  }
});

test("two failures at one time leave minimal repair, whose forecast is the rise of the cumulative hazard", () => {
  const tied = fitRepairs({ units: [{ name: "A", failures: [3, 7, 7, 9, 11, 12], end: 13 }] });
  expect(tied.refused.map(({ model }) => model)).toEqual(["renewal", "imperfect"]);
  expect(tied.warnings).toContainEqual(expect.stringContaining('"A" fails twice at 7'));
  expect(tied.meanFailures.map(({ value }) => value)).toEqual([1, 3, 4, 5, 6]);
  expect(tied.trendTest?.statistic).toBeCloseTo((49 / 6 - 6.5) / (13 / Math.sqrt(72)), 12);
  const { logSurvival } = functionsOf(tied.life);
  const expected = logSurvival(13) - logSurvival(16);
  expect(Math.abs(futureFailures(tied, { time: 3 }).value - expected)).toBeLessThan(4 * Math.sqrt(expected / 4000));
});

test.each([
  [() => fitRepairs({ units: [{ failures: [], end: 5 }] }), "no unit failed"],
  [() => fitRepairs({ units: [{ failures: [5], end: 5 }] }), "no model of repair can be fitted"],
  [() => futureFailures(fitted, { time: 1e9 }), "ask for a shorter time"],
  [() => bLife(fitted, { percent: 10, family: "gamma" }), 'no option "family"'],
])("what cannot be done is refused (%#)", (call, message) => {
  expect(call).toThrow(message);
});
