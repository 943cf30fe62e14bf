import { expect, test } from "vitest";
import {
  exponential,
  fixed,
  functionsOf,
  gamma,
  lognormal,
  mixture,
  rayleigh,
  weibull,
} from "../../src/distributions/index.js";

test("builders return plain data", () => {
  expect(exponential({ mean: 5 })).toEqual({ family: "exponential", mean: 5 });
  expect(gamma({ shape: 2, scale: 3 })).toEqual({ family: "gamma", shape: 2, scale: 3 });
  expect(lognormal({ mu: -1, sigma: 3 })).toEqual({ family: "lognormal", mu: -1, sigma: 3 });
});

test("a Rayleigh's hazard is its slope times the time", () => {
  expect(functionsOf(rayleigh({ slope: 0.03 })).hazard(7)).toBeCloseTo(0.21, 14);
});

test("a lognormal and a Weibull can be given by what is known of the time itself", () => {
  const byMean = functionsOf(lognormal({ mean: 8, sd: 6 }));
  expect(byMean.mean).toBeCloseTo(8, 12);
  expect(byMean.quantile(0.5)).toBeCloseTo(8 / 1.25, 12);
  const byFactor = functionsOf(lognormal({ median: 2, errorFactor: 3 }));
  expect(byFactor.quantile(0.95)).toBeCloseTo(6, 12);
  expect(byFactor.quantile(0.05)).toBeCloseTo(2 / 3, 12);
  const byMeanAndFactor = functionsOf(lognormal({ mean: 2, errorFactor: 3 }));
  expect(byMeanAndFactor.mean).toBeCloseTo(2, 12);
  expect(byMeanAndFactor.quantile(0.95) / byMeanAndFactor.quantile(0.5)).toBeCloseTo(3, 12);
  expect(weibull({ shape: 2, mean: 1 }).scale).toBeCloseTo(2 / Math.sqrt(Math.PI), 14);
  expect(functionsOf(weibull({ shape: 0.7, mean: 50, threshold: 20 })).mean).toBeCloseTo(50, 12);
});

const half = (distribution: object) => ({ weight: 0.5, distribution: distribution as never });
const life = functionsOf(weibull({ shape: 2, scale: 10 }));

test.each([
  [() => weibull({ shape: -2, scale: 1 }), "shape must be positive, got -2"],
  [() => gamma({ shape: 2, rate: 1 } as never), '"rate"'],
  [() => lognormal({ mu: Number.NaN, sigma: 1 }), "mu must be a finite number, got NaN"],
  [() => exponential({ rate: 1, mean: 1 }), "either a rate or a mean"],
  [() => lognormal({ mean: 8, sigma: 1 } as never), "mu and sigma, or mean and sd, or median and errorFactor"],
  [() => lognormal({ median: 8, errorFactor: 1 }), "errorFactor must be above 1"],
  [() => weibull({ shape: 2, mean: 5, threshold: 5 }), "mean must be above the threshold"],
  [() => mixture({ parts: [half(exponential({ rate: 1 }))] }), "weights must be 1, got 0.5"],
  [() => mixture({ parts: [half(fixed({ value: 1 }))] }), "parts[0].distribution is fixed"],
  [() => mixture({ parts: [half({ family: "gamma", shape: 2 })] }), "parts[0].distribution: scale must be"],
  [() => fixed(3 as never), "must be an object"],
  [() => functionsOf({ family: "beta" } as never), "family must be one of"],
  [() => life.quantile(1.5), "probability must be from 0 to 1, got 1.5"],
  [() => life.survival("3" as never), 'time must be a number, got "3"'],
  [() => life.sample({ count: 1e12, seed: 1 }), "count must be a whole number from"],
])("bad arguments are refused (%#)", (call, message) => {
  expect(call).toThrow(message);
});

test("samples repeat with their seed, and with an age they are remaining lives", () => {
  expect(life.sample({ count: 3, seed: 4 })).toEqual(life.sample({ count: 5, seed: 4 }).slice(0, 3));
  const median = life.residualLife(30, 0.5);
  expect(median).toBeCloseTo(Math.sqrt(900 + 100 * Math.LN2) - 30, 12);
  const shorter = life.sample({ count: 10_000, seed: 1, age: 30 }).filter((time) => time < median);
  expect(Math.abs(shorter.length - 5000)).toBeLessThan(4 * 50);
});

test("samples without a seed differ", () => {
  expect(life.sample({ count: 2 })).not.toEqual(life.sample({ count: 2 }));
});
