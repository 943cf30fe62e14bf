import fc from "fast-check";
import { expect, test } from "vitest";
import { formatNumber, formatterFor } from "../../src/display/numbers.js";

const column = (values: number[], digits?: number) => values.map(formatterFor(values, digits));

test.each([
  [0, "0"],
  [4_294_967_295, "4294967295"],
  [1 / 3, "0.3333"],
  [12345.6, "12346"],
  [3.32e-6, "3.32e-6"],
  [-1.23456e25, "-1.235e25"],
  [5e-324, "4.941e-324"],
  [Infinity, "∞"],
  [Number.NaN, "NaN"],
])("%d reads %s", (value, text) => expect(formatNumber(value)).toBe(text));

test("a value short of 1 reads as 1 only if the gap is rounding error", () => {
  expect([0.999987, 1 - 2.5e-9, 1 - 2e-16].map((value) => formatNumber(value))).toEqual([
    "0.999987",
    "0.9999999975",
    "1",
  ]);
});

test("a chance near 1 shows its distance from 1, alone and in any column", () => {
  expect(formatNumber(0.99994793)).toBe("0.9999479");
  expect(column([0.95, 0.99994793, 1])).toEqual(["0.9500000", "0.9999479", "1.0000000"]);
  expect(column([0.25, 0.99994793])).toEqual(["0.2500", "0.9999479"]);
});

test("a column has one notation and one number of decimals", () => {
  expect(column([1, 2.5, 30.25])).toEqual(["1.00", "2.50", "30.25"]);
  expect(column([0.5, 1.25e-7, 0])).toEqual(["5.00e-1", "1.25e-7", "0"]);
  expect(column([1 / 3, Infinity], 8)).toEqual(["0.33333333", "∞"]);
});

test("every number of any column keeps the digits asked for", () => {
  const number = fc.double({ min: -1e300, max: 1e300, noNaN: true }).filter((value) => Math.abs(value) > 1e-300);
  const everyday = fc.double({ min: 1e-3, max: 1e5, noNaN: true });
  const columns = fc.oneof(fc.array(number), fc.array(everyday));
  const keepsDigits = (values: number[], digits: number) =>
    column(values, digits).every((text, i) => Math.abs(Number(text) / values[i] - 1) <= 5.001 * 10 ** -digits);
  fc.assert(fc.property(columns, fc.integer({ min: 1, max: 12 }), keepsDigits), { seed: 1, numRuns: 500 });
});
