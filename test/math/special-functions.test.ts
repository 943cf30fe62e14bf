import { expect, test } from "vitest";
import { logGamma } from "../../src/math/gamma.js";
import { logComplement, logRatio } from "../../src/math/logarithms.js";
import { normalQuantile } from "../../src/math/normal.js";
import { studentQuantile } from "../../src/math/student.js";
import { expectClose } from "./close.js";
import reference from "./fixtures/mpmath.json";

test("lnΓ matches mpmath, even beside its zeros", () => {
  for (const [x, value] of reference.logGamma) expectClose(logGamma(x), value, 1e-14, `at ${x}`);
  expect([logGamma(1), logGamma(2)]).toEqual([0, 0]);
});

test("the normal quantile matches mpmath down to 1e-300", () => {
  for (const [p, value] of reference.normalQuantile) expectClose(normalQuantile(p), value, 1e-13, `at ${p}`);
  expect([0, 0.5, 1].map(normalQuantile)).toEqual([-Infinity, 0, Infinity]);
});

test("Student's quantile matches mpmath, is odd about a half, and tends to the normal's", () => {
  for (const [p, degrees, value] of reference.studentQuantile) {
    expectClose(studentQuantile(p, degrees), value, 1e-11, `at ${p} with ${degrees} degrees`);
  }
  expectClose(studentQuantile(0.975, 7), -studentQuantile(0.025, 7), 1e-14);
  expect(studentQuantile(0.975, Infinity)).toBe(normalQuantile(0.975));
});

test("logarithms of complements and ratios keep their digits at both extremes", () => {
  expectClose(logComplement(-1e-200), Math.log(1e-200), 1e-15);
  expectClose(logComplement(-200), -Math.exp(-200), 1e-15);
  expectClose(logRatio(3e15 + 1, 3e15), 1 / 3e15, 1e-15);
  expectClose(logRatio(1e300, 1e-300), 600 * Math.LN10, 1e-15);
});
