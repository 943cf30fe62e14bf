import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { sortPositive } from "../../src/math/sort.js";

test.each([0, 1e-12, 1e-3, 1, 700])("values spread over e^±%d sort as the built-in sort has them", (spread) => {
  const random = new Random(1);
  const values = Float64Array.from({ length: 30_001 }, () => Math.exp(spread * (2 * random.uniform() - 1))).subarray(1);
  const expected = values.toSorted();
  expect(sortPositive(values).every((value, i) => value === expected[i])).toBe(true);
});
