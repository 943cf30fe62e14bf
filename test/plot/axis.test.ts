import fc from "fast-check";
import { expect, test } from "vitest";
import { numberAxis, placeOn, positionOn, scaleForSettings, scaleForValues } from "../../src/plot/axis.js";

test("results go on a log scale when they span two decades and none is negative", () => {
  const samples = [
    [1, 50],
    [0, 1e-9, 1e-6],
    [-1, 1e6],
    [0, 0],
    [1e-3, Infinity],
  ];
  expect(samples.map(scaleForValues)).toEqual(["linear", "log", "linear", "linear", "linear"]);
});

test("settings go on the scale that spreads them more evenly", () => {
  const samples = [
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
    [1e-4, 3e-4, 1e-3],
    [10, 30, 100, 1000],
    [0, 1, 100],
    [1, 2, 4],
  ];
  expect(samples.map(scaleForSettings)).toEqual(["linear", "log", "log", "linear", "linear"]);
});

test("any range gets a readable number of ticks, and rounding moves no point by a pixel", () => {
  const exponent = (min: number, max: number) =>
    fc.integer({ min: 100 * min, max: 100 * max }).map((n) => 10 ** (n / 100));
  const types = fc.constantFrom("linear" as const, "log" as const);
  const property = fc.property(exponent(-100, 100), exponent(-9, 45), types, (low, spread, type) => {
    const values = [low, low * (1 + spread / 3), low * (1 + spread)];
    const axis = numberAxis(values, { type, length: 280, isVertical: true });
    expect(new Set(axis.guide.values).size).toBeGreaterThanOrEqual(2);
    expect(axis.guide.values.length).toBeLessThanOrEqual(12);
    for (const value of values)
      expect(positionOn(axis, Number(placeOn(axis, value)))).toBeCloseTo(positionOn(axis, value), 3);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
