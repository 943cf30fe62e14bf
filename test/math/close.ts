import { expect } from "vitest";

/** Expects a value to match to a relative tolerance, however small it is. */
export function expectClose(value: number, expected: number, tolerance: number, label = ""): void {
  const error = value === expected ? 0 : Math.abs(value / expected - 1);
  expect(error, `${label} is ${value}, expected ${expected}`).toBeLessThanOrEqual(tolerance);
}
