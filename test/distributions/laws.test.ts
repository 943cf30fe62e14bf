import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lawOf } from "../../src/distributions/law.js";
import type { Distribution } from "../../src/distributions/types.js";
import { integrate } from "../../src/math/quadrature.js";
import { Random } from "../../src/math/random.js";
import { expectClose } from "../math/close.js";
import reference from "./fixtures/mpmath.json";

describe.each(reference.map((each) => ({ ...each, name: JSON.stringify(each.distribution) })))("$name", (expected) => {
  const law = lawOf(expected.distribution as Distribution);
  const start = expected.distribution.threshold ?? 0;

  test("matches mpmath to 1e-12 in both tails, down to 1e-300", () => {
    expectClose(law.mean, expected.mean, 1e-13, "the mean");
    for (const [time, ...values] of expected.points) {
      (["density", "cdf", "survival", "logSurvival", "hazard"] as const).forEach((name, i) => {
        if (Math.abs(values[i]) > 1e-305) expectClose(law[name](time), values[i], 1e-12, `${name}(${time})`);
      });
    }
  });

  test("inverts both tails to 1e-12", () => {
    for (const [time, density, cdf, , logSurvival] of expected.points) {
      // The stored probability is rounded, and a flat distribution magnifies that in the time.
      const tolerance = 1e-12 + (cdf < 0.9 ? (1e-15 * cdf) / (time * density || 1) : 0);
      expectClose(law.inverseLogSurvival(logSurvival), time, tolerance, `at ${logSurvival}`);
      if (cdf < 0.9) expectClose(law.quantile(cdf), time, tolerance, `at ${cdf}`);
    }
  });

  test("gives residual lives for exposures from 1e-14 up, at any age", () => {
    for (const [age, exposure, life] of expected.residuals) {
      expectClose(law.residualLife(age, exposure), life, 1e-10, `at age ${age} and exposure ${exposure}`);
    }
  });

  test("has the right limits at 0 and at infinity", () => {
    expect([law.cdf(0), law.survival(0), law.density(-1), law.hazard(-1), law.quantile(0)]).toEqual([
      0,
      1,
      0,
      0,
      start,
    ]);
    expect([law.cdf(Infinity), law.density(Infinity), law.quantile(1)]).toEqual([1, 0, Infinity]);
    for (const age of [0, law.mean, 1e6 * law.mean]) {
      expect([law.residualLife(age, 0), law.residualLife(age, Infinity)]).toEqual([Math.max(0, start - age), Infinity]);
    }
    expect(law.residualLife(0, 0.7)).toBe(law.inverseLogSurvival(-0.7));
  });

  test("draws samples that pass a Kolmogorov–Smirnov test at the 0.01% level", () => {
    const random = new Random(1, expected.name);
    const count = 20_000;
    const times = Float64Array.from({ length: count }, () => law.sample(random)).sort();
    const gap = times.reduce((most, t, i) => (t > 1e-300 ? Math.max(most, Math.abs(law.cdf(t) - i / count)) : most), 0);
    expect(gap * Math.sqrt(count)).toBeLessThan(2.23);
  });

  test("draws spanning durations in proportion to their length", () => {
    const random = new Random(2, expected.name);
    const count = 4000;
    const cut = law.quantile(0.8);
    // By parts, the integral of time × density up to the cut.
    const below = integrate((time) => law.survival(time), 0, cut, { tolerance: 1e-6 }).value - 0.2 * cut;
    const share = Math.max(0, below / law.mean);
    const seen = Array.from({ length: count }, () => law.sampleLengthBiased(random)).filter((time) => time < cut);
    expect(Math.abs(seen.length - count * share)).toBeLessThan(1 + 4 * Math.sqrt(count * share * (1 - share)));
  });
});

test("two exposures in turn last as long as their sum", () => {
  const decades = (from: number, to: number) =>
    fc.integer({ min: 100 * from, max: 100 * to }).map((x) => 10 ** (x / 100));
  const distributions = fc.oneof(
    fc.record({ family: fc.constant("weibull" as const), shape: decades(-1, 1), scale: decades(-9, 9) }),
    fc.record({ family: fc.constant("gamma" as const), shape: decades(-1, 6), scale: decades(-9, 9) }),
    fc.record({ family: fc.constant("lognormal" as const), mu: decades(-2, 1), sigma: decades(-2, 0) }),
  );
  const property = fc.property(distributions, decades(-8, 6), decades(-4, 2), (distribution, spent, exposure) => {
    const law = lawOf(distribution);
    const age = law.inverseLogSurvival(-spent);
    fc.pre(age < 1e290);
    const first = law.residualLife(age, exposure);
    expectClose(law.logSurvival(age), -spent, 1e-10);
    expectClose(first + law.residualLife(age + first, exposure), law.residualLife(age, 2 * exposure), 1e-8);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("a fixed duration ends at its value, whatever the exposure", () => {
  const law = lawOf({ family: "fixed", value: 8 });
  expect([law.cdf(7.9), law.cdf(8), law.survival(8), law.hazard(3), law.logSurvival(9)]).toEqual([
    0,
    1,
    0,
    0,
    -Infinity,
  ]);
  expect([law.quantile(0.3), law.sample(new Random(1)), law.mean]).toEqual([8, 8, 8]);
  expect([law.residualLife(3, 0.1), law.residualLife(3, Infinity), law.residualLife(9, 1)]).toEqual([5, 5, 0]);
});
