import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { maximise } from "../../src/math/maximise.js";
import { integrate } from "../../src/math/quadrature.js";
import { findRoot, solveIncreasing } from "../../src/math/roots.js";
import { expectClose } from "./close.js";

describe("root finding", () => {
  test("finds a smooth root to the last digit in a few steps", () => {
    let calls = 0;
    const cubic = (x: number) => {
      calls++;
      return x ** 3 - 2;
    };
    expectClose(findRoot(cubic, 0, 5), Math.cbrt(2), 1e-15);
    expect(calls).toBeLessThan(16);
  });

  test("finds a jump, with infinite values on both sides", () => {
    const jump = (x: number) => (x < 0.3 ? -Infinity : Infinity);
    expectClose(findRoot(jump, 0, 1), 0.3, 1e-15);
  });

  test("refuses a bracket with no change of sign", () => {
    expect(() => findRoot(Math.exp, 0, 1)).toThrow("no change of sign");
  });

  test("reaches a root at any distance from the start", () => {
    const property = fc.property(fc.double({ min: -1e9, max: 1e9, noNaN: true }), (root) => {
      const found = solveIncreasing((x) => Math.atan(x - root), { start: 1, step: 0.1, tolerance: 1e-12 });
      expect(Math.abs(found - root)).toBeLessThan(1e-11 + 1e-15 * Math.abs(root));
    });
    fc.assert(property, { seed: 1 });
  });

  test("says on which side an unreachable root lies", () => {
    expect(solveIncreasing((x) => x + 100, { start: 0, step: 1, reach: 10 })).toBe(-Infinity);
  });
});

describe("quadrature", () => {
  test("handles a singular end, an infinite range and a narrow peak with breaks", () => {
    expectClose(integrate((x) => 1 / Math.sqrt(x), 0, 1).value, 2, 1e-9);
    expectClose(integrate((x) => Math.exp(-x / 1e9), 0, Infinity, { scale: 1e9 }).value, 1e9, 1e-12);
    const peak = (x: number) => Math.exp(-(((x - 700) / 0.01) ** 2));
    expectClose(integrate(peak, 0, 1000, { breaks: [699.9, 700.1] }).value, 0.01 * Math.sqrt(Math.PI), 1e-10);
  });

  test("does not claim that a divergent integral converged", () => {
    expect(integrate((x) => 1 / x, 0, 1).converged).toBe(false);
  });
});

describe("maximisation", () => {
  test("follows Rosenbrock's valley from where it is not concave", () => {
    const { point, curvatureRoot } = maximise(([x, y]) => -((1 - x) ** 2) - 100 * (y - x * x) ** 2, [-1, 3]);
    for (const coordinate of point) expectClose(coordinate, 1, 1e-7);
    expect(curvatureRoot?.[0][0]).toBeCloseTo(Math.sqrt(802), 3);
  });

  test("reports no maximum for a function that only levels off", () => {
    expect(maximise(([x]) => -Math.exp(-x), [0]).curvatureRoot).toBeUndefined();
  });
});
