import fc from "fast-check";
import { expect, test } from "vitest";
import { weibull } from "../../src/distributions/index.js";
import { plottingPositions } from "../../src/fit/empirical.js";
import { empiricalSurvival } from "../../src/fit/index.js";
import { kaplanMeier } from "../../src/fit/kaplan-meier.js";
import { tally } from "../../src/fit/tally.js";
import { turnbull } from "../../src/fit/turnbull.js";
import { Random } from "../../src/math/random.js";
import { expectClose } from "../math/close.js";
import { awkwardData, observe, readFixture, spans } from "./samples.js";

test("Kaplan–Meier and its intervals match SciPy's ecdf, with a survivor at a failure time", () => {
  const { method, steps, end } = empiricalSurvival(
    spans([3, 3, 2], [3, Infinity], [5, 5], [6, Infinity], [8, 8], [9, Infinity]),
  );
  expect([method, end, steps.map(({ time }) => time)]).toEqual(["Kaplan-Meier", 9, [3, 5, 8]]);
  const expected = [
    [0.71428571429, 0.25815366546, 0.91979745604],
    [0.53571428571, 0.13198817696, 0.82499704204],
    [0.26785714286, 0.01312479308, 0.67001346682],
  ];
  expect(steps.map(({ value, lower, upper }) => [value, lower, upper])).toEqual(
    expected.map((row) => row.map((value) => expect.closeTo(value, 9))),
  );
});

test.each([
  [60, 1e-6],
  [1200, 0.03],
])(
  "Turnbull's estimate of %i right-censored units is Kaplan and Meier's, with Greenwood's variance",
  (count, tolerance) => {
    const data = tally(observe(weibull({ shape: 2, scale: 1 }), count, "censored", new Random(1)));
    const [expected, falls] = [kaplanMeier(data), turnbull(data)];
    expect(falls.map(({ time }) => time)).toEqual(expected.map(({ time }) => time));
    falls.forEach(({ survival, logVariance }, i) => {
      expect(survival).toBeCloseTo(expected[i].survival, 7);
      if (survival > 0) expectClose(logVariance, expected[i].logVariance, tolerance);
    });
  },
);

test("for one schedule of inspections, Turnbull's estimate is the share still working", async () => {
  const { method, steps } = empiricalSurvival(await readFixture("cracks.csv"));
  expect(method).toBe("Turnbull");
  expect(steps[1]).toMatchObject({ since: 186, time: 606, value: expect.closeTo(1 - 21 / 167, 9) });
  expect(steps.at(-1)?.value).toBeCloseTo(73 / 167, 9);
});

test("Turnbull's estimate cannot be bettered by moving mass to any time", () => {
  const property = fc.property(awkwardData, (data) => {
    const falls = turnbull(tally(data));
    const survivalAt = (time: number) =>
      time === Infinity ? 0 : (falls.findLast((fall) => fall.time <= time)?.survival ?? 1);
    const units = data.counts.reduce((sum, count) => sum + count);
    for (const time of data.right) {
      const gain = data.left.reduce((sum, left, i) => {
        const right = data.right[i];
        const holds = left === right ? time === left : left < time && time <= right;
        return holds
          ? sum + data.counts[i] / (survivalAt(left === right ? left * (1 - 1e-12) : left) - survivalAt(right))
          : sum;
      }, 0);
      expect(gain / units).toBeLessThan(1 + 1e-6);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("plotting positions are Benard's median ranks, with Johnson's adjustment for survivors", () => {
  const positions = plottingPositions(spans([1, 1], [2, Infinity], [3, 3], [4, Infinity], [5, 5]));
  expect(positions.map(({ probability }) => probability)).toEqual(
    [1, 2.25, 4.125].map((rank) => expect.closeTo((rank - 0.3) / 5.4, 12)),
  );
  expect(plottingPositions(spans([7, 7, 3]))).toEqual([{ time: 7, probability: 0.5 }]);
});

test("a curve of over a million steps keeps its tails, and exact values at the steps that it lists", () => {
  const count = 1_200_000;
  const { steps } = empiricalSurvival(Float64Array.from({ length: count }, (_, i) => i + 1));
  expect(steps.length).toBeLessThan(count / 5);
  expect([...steps.slice(0, 2), ...steps.slice(-2)].map(({ time }) => time)).toEqual([1, 2, count - 1, count]);
  expect(steps.every(({ time, value }) => Math.abs(value - (1 - time / count)) < 1e-9)).toBe(true);
  expect(steps.every(({ time }, i) => i === 0 || time <= 1.0001 * (steps[i - 1].time + 1))).toBe(true);
});
