import fc from "fast-check";
import { expect, it } from "vitest";
import { quickExp } from "../../src/math/quick-exp.js";

it("is within 1e-15 of Math.exp, inside its tables and beyond them", () => {
  const anywhere = fc.integer({ min: -1e9, max: 1e9 }).map((whole) => whole / 1e7);
  fc.assert(
    fc.property(fc.oneof(anywhere, fc.constantFrom(-79.9999, 79.9999, 0)), (x) => {
      expect(Math.abs(quickExp(x) / Math.exp(x) - 1)).toBeLessThan(1e-15);
    }),
    { seed: 1, numRuns: 5000 },
  );
  expect([-Infinity, Infinity, Number.NaN].map(quickExp)).toEqual([0, Infinity, Number.NaN]);
});
