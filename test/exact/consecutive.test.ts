import fc from "fast-check";
import { expect, test } from "vitest";
import { summaryOf } from "../../src/display/displayable.js";
import { strictConditional } from "../../src/exact/index.js";
import { and, consecutive, not, or } from "../../src/model/gates.js";
import type { Model } from "../../src/model/types.js";
import {
  anyProbability,
  enumerate,
  expectClose,
  modelOf,
  SEEDED,
  solve,
  truthTable,
  unitsWith,
} from "./enumeration.js";

const systems = fc
  .record({
    probabilities: fc.array(anyProbability, { minLength: 1, maxLength: 10, size: "max" }),
    k: fc.nat(2519),
    circular: fc.boolean(),
    strict: fc.boolean(),
  })
  .map(({ probabilities, k, ...options }) => {
    const components = unitsWith(probabilities);
    const names = components.map(({ name }) => name);
    return { probabilities, components, gate: consecutive(1 + (k % names.length), names, options) };
  });

const like = (count: number, probability: number, k: number, options: { circular?: boolean; strict?: boolean }) =>
  modelOf([{ name: "u", count, probability }], consecutive(k, ["u"], options));

test("lines and rings, ordinary and strict, agree with enumeration in both tails", async () => {
  const property = fc.asyncProperty(systems, async ({ probabilities, components, gate }) => {
    for (const top of [gate, not(gate)]) {
      const isDown = truthTable(modelOf(components, top));
      const want = enumerate(probabilities, (state) => isDown[state]);
      expectClose(await solve(modelOf(components, top)), want);
    }
  });
  await fc.assert(property, { ...SEEDED, numRuns: 1000 });
});

test("the strict ring of 7 with k = 2 and q = 0.1 fails with chance 0.0470674", async () => {
  expectClose(await solve(like(7, 0.1, 2, { circular: true, strict: true })), 0.0470674);
});

test("a ring of a million units keeps its accuracy at 1e-94", async () => {
  // A second run is far less likely, so the chance is that of one run of at least k, wherever it starts.
  const [n, q] = [1e6, 1e-10];
  const want = n * q ** 10 * Math.exp((n - 11) * Math.log1p(-q));
  expectClose(await solve(like(n, q, 10, { circular: true, strict: true })), want, 1e-9);
  expectClose(await solve(like(n, q, 10, { circular: true })), n * q ** 10 * (1 - q), 1e-9);
});

test("a line with k above n / 2 has its closed form, however large k is", async () => {
  const [n, k, q] = [300_000, 200_000, 0.9999];
  expectClose(await solve(like(n, q, k, {})), q ** k * (1 + (n - k) * (1 - q)), 1e-9);
});

test("a consecutive gate may stand over gates and under them", async () => {
  const probabilities = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7];
  const line = consecutive(2, [and(["u0", "u1"]), "u2", or(["u3", "u4"]), "u5"], { strict: true });
  const model = modelOf(unitsWith(probabilities), or([line, "u6"]));
  const isDown = truthTable(model);
  expectClose(
    await solve(model),
    enumerate(probabilities, (state) => isDown[state]),
  );
});

const conditional = async (model: Model) => (await strictConditional(model)).value;

test("the conditional strict value agrees with enumeration, or its condition is refused", async () => {
  const property = fc.asyncProperty(systems, async ({ probabilities, components, gate }) => {
    const model = modelOf(components, { ...gate, strict: true } as typeof gate);
    const isDown = truthTable(model);
    const condition = enumerate(probabilities, (state) => state === 0 || isDown[state]);
    if (condition === 0) await expect(strictConditional(model)).rejects.toThrow(/cannot be met/);
    else expectClose(await conditional(model), enumerate(probabilities, (state) => isDown[state]) / condition);
  });
  await fc.assert(property, SEEDED);
});

test("the conditional strict value survives when both of its terms underflow", async () => {
  const odds = 0.1 / 0.9;
  const model = like(100_000, 0.1, 20, { circular: true, strict: true });
  expect(await solve(model)).toBe(0);
  expectClose(await conditional(model), (100_000 * odds ** 20) / (1 - odds), 1e-9);
  expect(await conditional(like(100_000, 0.4, 2, { strict: true }))).toBe(1);
});

test("the conditional strict value shows itself, and has the limits of any exact answer", async () => {
  const result = await strictConditional(like(2, 0.5, 2, { strict: true }));
  expect(result).toEqual({ value: 0.5, lower: 0.5, upper: 0.5 });
  expect(summaryOf(result)).toMatch(/given no short run\s+value +0\.5/);
});

test("the conditional strict value is refused for any other gate", async () => {
  await expect(strictConditional(like(5, 0.1, 2, {}))).rejects.toThrow(/one strict consecutive gate/);
});
