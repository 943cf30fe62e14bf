import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MethodError } from "../../src/core/errors.js";
import { exponential, fixed, gamma, lognormal, weibull } from "../../src/distributions/index.js";
import type { Distribution } from "../../src/distributions/types.js";
import { and, atLeast, not, or, xor } from "../../src/model/gates.js";
import type { Component, Measure, Model } from "../../src/model/types.js";
import { answer, expectClose, modelOf, SEEDED, solve, trees, truthTable } from "./enumeration.js";

const life = exponential({ rate: 1 });
const repair = exponential({ rate: 9 });
const wearing = weibull({ shape: 2, scale: 1 });
const single = (fields: Omit<Component, "name">) => modelOf([{ name: "pump", ...fields }], or(["pump"]));
const pair = (fields: Omit<Component, "name">, rest: Partial<Model> = {}) =>
  modelOf([{ name: "pump", count: 2, ...fields }], and(["pump"]), rest);

describe("units that are never repaired", () => {
  test("a curve follows the closed form from time 0 to the far tail", async () => {
    const times = [0, 1e-8, 0.5, 30];
    const { values } = await answer(pair({ life: wearing }), "unreliability", times);
    for (const [index, time] of times.entries()) expectClose(values[index], Math.expm1(-(time ** 2)) ** 2);
  });

  test.each([1e-15, 1e-4, 0.1])("an aged unit keeps its digits at time %d", async (time) => {
    expectClose(await solve(single({ life: wearing, age: 3 }), "unreliability", time), -Math.expm1(-time * (6 + time)));
  });

  test("a unit aged far past any possible life fails at once", async () => {
    const model = single({ life: weibull({ shape: 1000, scale: 1 }), age: 3 });
    expect((await answer(model, "unreliability", [0, 1e-9])).values).toEqual([0, 1]);
  });

  test.each<[Distribution, number]>([
    [exponential({ mean: 1e-200 }), 1e-200],
    [exponential({ mean: 1e200 }), 1e200],
    [weibull({ shape: 0.1, scale: 1 }), 3628800],
    [weibull({ shape: 1e6, scale: 1 }), 0.9999994227853242],
    [gamma({ shape: 0.01, scale: 3 }), 0.03],
    [gamma({ shape: 5000, scale: 2 }), 10_000],
    [lognormal({ mu: 2, sigma: 8 }), Math.exp(34)],
    [lognormal({ mu: 0, sigma: 1e-5 }), Math.exp(5e-11)],
    [fixed({ value: 7 }), 7],
  ])("the MTTF of one unit is its mean: %j", async (distribution, mean) => {
    expectClose(await solve(single({ life: distribution }), "mttf"), mean, 1e-10);
  });

  test("the MTTF of a vote is a harmonic sum", async () => {
    const model = modelOf([{ name: "u", count: 30, life }], atLeast(3, ["u"]));
    expectClose(await solve(model, "mttf"), 1 / 30 + 1 / 29 + 1 / 28, 1e-10);
  });

  test("the MTTF includes a rare life on another scale, and a step", async () => {
    const components = [
      { name: "short", life },
      { name: "long", life: exponential({ mean: 1e15 }) },
      { name: "flaw", probability: 1 - 2 ** -50 },
      { name: "fuse", life: fixed({ value: 2 }), age: 0.5 },
    ];
    expectClose(
      await solve(modelOf(components, or([and(["short", "flaw"]), "long"])), "mttf"),
      1 + 1e15 * 2 ** -50,
      1e-10,
    );
    expectClose(await solve(modelOf(components, or(["short", "fuse"])), "mttf"), 1 - Math.exp(-1.5), 1e-10);
  });

  test("the MTTF is infinite if the system may never fail, however unlikely that is", async () => {
    const components = [
      { name: "pump", life },
      { name: "flaw", count: 2000, probability: 0.9 },
    ];
    const { values, solver } = await answer(modelOf(components, and(["pump", or(["flaw"])])), "mttf");
    expect(values).toEqual([Infinity]);
    expect(solver).toContain("may never fail");
  });

  test("a negation of a fixed probability does not stand in the way of a first failure", async () => {
    const model = modelOf(
      [
        { name: "pump", life },
        { name: "bypass", probability: 0.25 },
      ],
      and(["pump", not("bypass")]),
    );
    expectClose(await solve(model, "unreliability", 1), 0.75 * (1 - Math.exp(-1)));
  });

  test("imperfect coverage gives the closed forms for a pair", async () => {
    const model = pair({ life, coverage: 0.9 });
    const q = -Math.expm1(-1e-12);
    expectClose(await solve(model, "unreliability", 1e-12), q * q + 2 * 0.1 * q * (1 - q));
    expectClose(await solve(model, "mttf"), 0.5 + 0.9, 1e-10);
  });

  test("hot spares are working units", async () => {
    expectClose(await solve(pair({ life, active: 1, dormancy: 1 }), "mttf"), 1.5, 1e-10);
  });
});

describe("units that are repaired independently", () => {
  test("point unavailability rises from 0 to its long-run value", async () => {
    const times = [0, 1e-12, 0.2, 1e6];
    const { values } = await answer(pair({ life, repair }), "unavailability", times);
    for (const [index, time] of times.entries()) expectClose(values[index], (0.1 * Math.expm1(-10 * time)) ** 2);
  });

  test("the long run depends only on mean times", async () => {
    const model = pair({ life: gamma({ shape: 3, scale: 3 }), repair: fixed({ value: 1 }), age: 5 });
    expectClose(await solve(model, "unavailability"), 0.01);
    expectClose(await solve(model, "mtbf"), 50);
  });

  test("a unit that is never repaired is down in the long run", async () => {
    const components = [
      { name: "pump", life, repair },
      { name: "battery", life },
    ];
    expectClose(await solve(modelOf(components, and(["pump", "battery"])), "mtbf"), 10 / 9);
    expect(await solve(modelOf(components, or(["pump", "battery"])), "mtbf")).toBe(Infinity);
  });

  test("repairs cannot put off the first failure of a series system", async () => {
    const model = modelOf([{ name: "pump", count: 4, life: wearing, repair }], or(["pump"]), { crews: { count: 1 } });
    expectClose(await solve(model, "mttf"), Math.sqrt(Math.PI) / 4, 1e-10);
  });

  test.each([true, false])("the long run agrees with the flows among all states (coherent: %s)", async (isCoherent) => {
    const property = fc.asyncProperty(
      trees({ isCoherent }),
      fc.constantFrom(1, 0.75, 0),
      async ({ model }, coverage) => {
        const units = model.components.map(({ name }, unit) => ({
          name,
          failure: 10 ** -((unit * 5) % 9),
          mending: 1 + unit,
          coverage: unit % 2 ? coverage : 1,
        }));
        const isDown = truthTable(model);
        let [unavailability, frequency] = [0, 0];
        isDown.forEach((down, state) => {
          const failed = units.filter((_, unit) => (state >> unit) & 1);
          const chance = units.reduce(
            (p, unit) => (p * (failed.includes(unit) ? unit.failure : unit.mending)) / (unit.failure + unit.mending),
            1,
          );
          const covered = failed.reduce((p, unit) => p * unit.coverage, 1);
          unavailability += chance * (down ? 1 : 1 - covered);
          if (down) return;
          units.forEach((unit, index) => {
            const falls = Number(isDown[state ^ (1 << index)]);
            const rate = failed.includes(unit) ? unit.mending * falls : unit.failure * (falls || 1 - unit.coverage);
            frequency += chance * covered * rate;
          });
        });
        const components = units.map(({ name, failure, mending, coverage }) => ({
          name,
          coverage,
          life: exponential({ rate: failure }),
          repair: exponential({ rate: mending }),
        }));
        expectClose(await solve({ ...model, components }, "unavailability"), unavailability);
        expectClose(await solve({ ...model, components }, "mtbf"), 1 / frequency, 1e-10);
      },
    );
    await fc.assert(property, SEEDED);
  });
});

const either = modelOf([{ name: "pump", count: 2, life }], xor(["pump"]));
const flawed = modelOf(
  [
    { name: "pump", life, repair },
    { name: "flaw", probability: 0.5 },
  ],
  and(["pump", "flaw"]),
);

test.each<[string, Model, Measure, number?]>([
  ["pump has spares", pair({ life, active: 1 }), "mttf"],
  ["pump has a load", pair({ life, load: { on: "groupFailures", factors: [1, 2] } }), "mttf"],
  ["pump is repaired", pair({ life, repair }), "unreliability", 1],
  [
    "fan is repaired",
    modelOf(
      [
        { name: "pump", life },
        { name: "fan", life, repair, coverage: 0.5 },
      ],
      or(["pump"]),
    ),
    "mttf",
  ],
  ["pump has a switch-over time", pair({ life, repair, switchover: life }), "unavailability"],
  ["units wait for repair crews", pair({ life, repair }, { crews: { count: 1 } }), "unavailability"],
  ["units are suspended", pair({ life, repair }, { whileDown: "suspend" }), "mtbf"],
  ["units are suspended", { ...either, whileDown: "suspend" }, "unavailability", 1],
  ["pump has imperfect repair", pair({ life: wearing, repair, improvement: 0.5 }), "mtbf"],
  ["pump has imperfect repair", pair({ life: wearing, repair, improvement: 0.5 }), "unavailability", 1],
  ["lock step", pair({ life: fixed({ value: 9 }), repair: fixed({ value: 1 }) }), "unavailability"],
  ["not coherent", either, "unreliability", 1],
  ["flaw has a fixed probability", flawed, "mtbf"],
])("what is not exact is refused: %s", async (message, model, measure, time) => {
  await expect(solve(model, measure, time)).rejects.toThrow(MethodError);
  await expect(solve(model, measure, time)).rejects.toThrow(message);
});
