import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { summaryOf } from "../../src/display/displayable.js";
import { functionsOf, weibull } from "../../src/distributions/index.js";
import { type Family, type FamilyFit, type Fit, fit } from "../../src/fit/index.js";
import type { Entries } from "../../src/formats/life-data/types.js";
import { logGamma } from "../../src/math/gamma.js";
import { Random } from "../../src/math/random.js";
import { expectClose } from "../math/close.js";
import cases from "./fixtures/cases.json";
import { awkwardData, observe, plainLogLikelihood, readFixture, spans } from "./samples.js";

type Numbers = Record<string, number>;
const fitOf = (fitted: Fit, family: string) =>
  fitted.fits.find((each) => each.distribution.family === family) as FamilyFit;
const families = (fitted: Fit) => fitted.fits.map((each) => each.distribution.family);
const isFittable = ({ left, right }: Entries) => left.some((time) => time > 0) && right.some(Number.isFinite);

test.each(cases)("$file gives the fits that were solved to 50 digits", async ({ file, fits, selected }) => {
  const fitted = fit(await readFixture(file));
  expect(fitted.selected).toBe(selected);
  expect(families(fitted).sort()).toEqual(Object.keys(fits).sort());
  for (const [family, expected] of Object.entries(fits)) {
    const { intervals, standardErrors, logLikelihood, logS } = fitOf(fitted, family);
    for (const [name, value] of Object.entries(expected.parameters as Numbers)) {
      expectClose(intervals[name].value, value, 1e-8, `${family} ${name}`);
      expectClose(standardErrors[name], expected.standardErrors[name], 1e-4, `${family} ${name}'s error`);
    }
    expect(logLikelihood).toBeCloseTo(expected.logLikelihood, 8);
    expect(logS).toEqual("logS" in expected ? expect.closeTo(expected.logS, 7) : null);
  }
});

describe("a large sample, which is condensed,", () => {
  const life = weibull({ shape: 0.7, scale: 300 });

  test("has the closed forms of ln S and of the lognormal's estimate", () => {
    const times = functionsOf(life).sample({ count: 50_000, seed: 1 });
    const fitted = fit(times);
    const r = times.length;
    const sum = (term: (time: number) => number) => times.reduce((total, time) => total + term(time), 0);
    const [logs, logTotal] = [sum(Math.log), Math.log(sum((time) => time))];
    const variance = sum((time) => (Math.log(time) - logs / r) ** 2) / r;
    const [a, b] = ["gamma", "weibull"].map((family) => fitOf(fitted, family).intervals.shape.value);
    const expected: Record<Family, number> = {
      exponential: logGamma(r) - r * logTotal,
      weibull: logGamma(r) + (r - 1) * Math.log(b) + (b - 1) * logs - r * Math.log(sum((time) => time ** b)),
      gamma: logGamma(r * a) - r * logGamma(a) + (a - 1) * logs - r * a * logTotal,
      lognormal: (-(r - 1) / 2) * Math.log(2 * Math.PI * variance) - Math.log(r) / 2 - logs - r / 2,
    };
    for (const [family, logS] of Object.entries(expected)) expect(fitOf(fitted, family).logS).toBeCloseTo(logS, 6);
    expectClose(fitOf(fitted, "lognormal").intervals.sigma.value, Math.sqrt(variance), 1e-10);
    expectClose(sum((time) => time ** b * Math.log(time)) / sum((time) => time ** b) - logs / r, 1 / b, 1e-10);
  });

  test("has the log-likelihood of all its censored rows", () => {
    const data = observe(life, 20_000, "censored", new Random(1));
    for (const { distribution, logLikelihood } of fit(data).fits) {
      expect(logLikelihood).toBeCloseTo(plainLogLikelihood(distribution, data), 6);
    }
  });
});

describe("on awkward data of every kind", () => {
  const fittable = awkwardData.filter(isFittable);

  test("every number is defined, every interval holds its estimate, and no search is given up", () => {
    const property = fc.property(fittable, (data) => {
      const fitted = fit(data);
      JSON.stringify(fitted, (key, value) => {
        expect(value, key).not.toBeNaN();
        if (value?.lower !== undefined) expect(value.lower <= value.value && value.value <= value.upper).toBe(true);
        return key === "data" ? undefined : value;
      });
      expect(summaryOf(fitted)).not.toMatch(/NaN|undefined|too flat/);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("the row order changes nothing at all, and the unit of time changes only the scale", () => {
    const property = fc.property(fittable, fc.constantFrom(2 ** -30, 4, 2 ** 43), (data, unit) => {
      const original = fit(data);
      const reversed = fit({
        left: data.left.toReversed(),
        right: data.right.toReversed(),
        counts: data.counts.toReversed(),
      });
      expect(reversed.fits).toEqual(original.fits);
      fc.pre(original.fits.every(({ meanLife }) => meanLife.value < 1e250));
      const scaled = fit({ ...data, left: data.left.map((t) => t * unit), right: data.right.map((t) => t * unit) });
      expect(families(scaled)).toEqual(families(original));
      expectClose(scaled.fits[0].meanLife.value, unit * original.fits[0].meanLife.value, 1e-12);
    });
    fc.assert(property, { seed: 2, numRuns: 50 });
  });
});

test("selection is the same in any unit, whether or not the conversion rounds", () => {
  const watches = fc.constantFrom("complete", "censored", "inspected" as const);
  const property = fc.property(fc.nat(), watches, fc.integer({ min: -90, max: 130 }), (seed, watch, tenths) => {
    const data = observe(weibull({ shape: 1.5, scale: 1 }), 15, watch, new Random(seed));
    const convert = (times: number[]) => times.map((time) => time * 10 ** (tenths / 10));
    expect(families(fit({ ...data, left: convert(data.left), right: convert(data.right) }))).toEqual(
      families(fit(data)),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 30 });
});

test("two points, one part in 1e12 or 200 decades apart, give the closed forms", () => {
  for (const [first, second] of [
    [1e12, 1e12 + 1],
    [3, 5],
    [1e-100, 1e100],
  ]) {
    const fitted = fit([first, second]);
    const gap = Math.log1p((second - first) / first);
    expect(fitted.refused).toEqual([]);
    expectClose(fitOf(fitted, "lognormal").intervals.sigma.value, gap / 2, 1e-9);
    // The root of x tanh x = 1, doubled.
    expectClose(fitOf(fitted, "weibull").intervals.shape.value, 2.3993572805154675 / gap, 1e-9);
  }
});

test("very narrow intervals give the fit of exact times", () => {
  const times = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130];
  const narrow = fit(spans(...times.map((time): [number, number] => [time, time * (1 + 1e-13)])));
  for (const { distribution, meanLife } of fit(times).fits) {
    expectClose(fitOf(narrow, distribution.family).meanLife.value, meanLife.value, 1e-8);
  }
});

test("a count is the same as repeated rows", () => {
  const repeated = fit(spans([2, 2], [5, 5], [2, 2], [9, Infinity], [9, Infinity], [1, 4], [1, 4]));
  expect(fit(spans([2, 2, 2], [5, 5], [9, Infinity, 2], [1, 4, 2])).fits).toEqual(repeated.fits);
  expect(repeated.units).toEqual({ failures: 5, survivors: 2, leftCensored: 0, intervalCensored: 2 });
  expect(repeated.fits[0].bic - repeated.fits[0].aic).toBeCloseTo(Math.log(7) - 2, 12);
});

test.each([
  ["a lone failure", spans([5, 5]), "every failure is at 5"],
  ["intervals that touch", spans([1, 5, 3], [5, 9, 4]), "same time, about 5"],
  ["one inspection", spans([0, 5, 3], [5, Infinity, 7]), "same time, about 5"],
  ["a failure inside every interval", spans([4, 4], [1, 5, 3]), "same time, about 4"],
  [
    "fewer found failed at the later inspection",
    spans([0, 1, 5], [1, Infinity, 5], [0, 2, 2], [2, Infinity, 8]),
    "no older",
  ],
  ["equal shares found failed", spans([0, 1, 1], [1, Infinity, 3], [0, 7, 2], [7, Infinity, 6]), "no older"],
])("with %s, only the exponential has an estimate", (_, data, reason) => {
  const fitted = fit(data);
  expect(families(fitted)).toEqual(["exponential"]);
  expect(fitted.refused.map((each) => each.reason)).toEqual(Array(3).fill(expect.stringContaining(reason)));
});

test("a scale beyond the range of numbers is refused, and the other families are fitted", () => {
  const fitted = fit(spans([1e-40, 1e-40], [1e-30, 1e-30], [1e10, Infinity, 1e6]));
  expect(fitted.refused.map(({ family }) => family)).toEqual(["weibull", "gamma"]);
  expect(fitted.refused[0].reason).toContain("outside the range");
});

test.each([
  [() => fit(spans([750, Infinity, 12])), "no unit failed"],
  [() => fit(spans([0, 3], [0, 8])), "already failed"],
  [() => fit([1, 2], { confidence: 95 }), "confidence must be above 0 and below 1"],
  [() => fit([1, 2], { families: "weibull" } as never), 'fit has no option "families"'],
])("what cannot be fitted is refused (%#)", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test("the summary gives the criterion and the reasons for doubt", async () => {
  expect(summaryOf(fit(await readFixture("cracks.csv")))).toContain("AIC, since OIS does not apply");
  expect(summaryOf(fit(await readFixture("heavy-censoring.csv")))).toMatch(/99\.98% .* not failed.* lognormal/);
  expect(summaryOf(fit(spans([1, 1, 9], [2, 2, 14], [3, 3, 6])))).toContain("only 3 distinct times");
});
