import { expect, test } from "vitest";
import { exponential, fixed, functionsOf, gamma, lognormal, rayleigh, weibull } from "../../src/distributions/index.js";

test("builders return plain data", () => {
  expect(exponential({ mean: 5 })).toEqual({ family: "exponential", mean: 5 });
  expect(gamma({ shape: 2, scale: 3 })).toEqual({ family: "gamma", shape: 2, scale: 3 });
  expect(lognormal({ mu: -1, sigma: 3 })).toEqual({ family: "lognormal", mu: -1, sigma: 3 });
});

test("a Rayleigh's hazard is its slope times the time", () => {
  expect(functionsOf(rayleigh({ slope: 0.03 })).hazard(7)).toBeCloseTo(0.21, 14);
});

const life = functionsOf(weibull({ shape: 2, scale: 10 }));

test.each([
  [() => weibull({ shape: -2, scale: 1 }), "shape must be positive, got -2"],
  [() => gamma({ shape: 2, rate: 1 } as never), '"rate"'],
  [() => lognormal({ mu: Number.NaN, sigma: 1 }), "mu must be a finite number, got NaN"],
  [() => exponential({ rate: 1, mean: 1 }), "either a rate or a mean"],
  [() => fixed(3 as never), "must be an object"],
  [() => functionsOf({ family: "normal" } as never), "family must be one of"],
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
