import fc from "fast-check";
import { expect, test } from "vitest";
import { summaryOf } from "../../src/display/displayable.js";
import { exponential } from "../../src/distributions/index.js";
import { cutSets } from "../../src/exact/index.js";
import { and, atLeast, consecutive, not, or } from "../../src/model/gates.js";
import { expectClose, minimalStates, modelOf, SEEDED, trees, truthTable, unitsWith } from "./enumeration.js";

test.each(["order", "probability"] as const)("random trees list just their minimal cut sets, by %s", async (by) => {
  const property = fc.asyncProperty(trees({ isCoherent: true }), async ({ model }) => {
    const want = minimalStates(truthTable(model));
    const sets = await cutSets(model, { by });
    const listed = [...sets];
    const states = listed.map(({ units }) => units.reduce((state, name) => state + 2 ** Number(name.slice(1)), 0));
    expect(sets.count).toBe(want.length);
    expect(states.sort((a, b) => a - b)).toEqual(want);
    listed.slice(1).forEach(({ units, probability }, previous) => {
      if (by === "order") expect(units.length).toBeGreaterThanOrEqual(listed[previous].units.length);
      else expect(probability).toBeLessThanOrEqual(Number(listed[previous].probability) * (1 + 1e-12));
    });
  });
  await fc.assert(property, SEEDED);
});

test("a count too large for a number is exact, and its sets are still listed", async () => {
  const sets = await cutSets(modelOf([{ name: "u", count: 100, probability: 0.1 }], atLeast(50, ["u"])));
  expect(JSON.stringify(sets)).toBe('{"count":"100891344545564193334812497256","warnings":[]}');
  expect(sets.first(3).map(({ units }) => units.length)).toEqual([50, 50, 50]);
  expect(summaryOf(sets)).toContain("The 10 smallest");
});

test("a long ring has one cut set for each unit", async () => {
  const ring = modelOf([{ name: "u", count: 20_000, probability: 0.1 }], consecutive(3, ["u"], { circular: true }));
  expect((await cutSets(ring)).count).toBe(20_000);
});

test("dependent units have cut sets, but no probabilities", async () => {
  const pump = { name: "pump", count: 2, life: exponential({ rate: 1 }) };
  const standby = modelOf([{ ...pump, active: 1 }], and(["pump"]));
  expect([...(await cutSets(standby))]).toEqual([{ units: ["pump[1]", "pump[2]"] }]);
  await expect(cutSets(standby, { time: 1 })).rejects.toThrow(/pump has spares/);
  const [set] = await cutSets(modelOf([pump], and(["pump"])), { time: 1 });
  expectClose(Number(set.probability), (1 - Math.exp(-1)) ** 2);
});

test("random trees that are not coherent list the least sets that fail them while all else works", async () => {
  const property = fc.asyncProperty(trees({ isCoherent: false }), async ({ model }) => {
    const failing = truthTable(model).flatMap((isDown, state) => (isDown ? [state] : []));
    const want = failing.filter((state) => !failing.some((other) => other !== state && (other & state) === other));
    const sets = await cutSets(model);
    const states = [...sets].map(({ units }) => units.reduce((state, name) => state + 2 ** Number(name.slice(1)), 0));
    expect(sets.count).toBe(want.length);
    expect(states.sort((a, b) => a - b)).toEqual(want);
  });
  await fc.assert(property, SEEDED);
});

test("the sets of a tree that is not coherent come with their meaning", async () => {
  const sets = await cutSets(modelOf(unitsWith([0.1, 0.2]), or(["u0", not("u1")])));
  expect([...sets]).toEqual([{ units: [], probability: 1 }]);
  expect(summaryOf(sets)).toMatch(/while all other units work/);
});
