import { describe, expect, it } from "vitest";
import { LimitError, MethodError } from "../../../src/core/errors.js";
import { type JobOptions, runJob } from "../../../src/core/job.js";
import { solveMarkov } from "../../../src/exact/markov/solve.js";
import { compileModel } from "../../../src/model/compile.js";
import { and, atLeast, consecutive, not, or } from "../../../src/model/gates.js";
import type { Component } from "../../../src/model/types.js";
import { answer, type Description, expectClose, measured, rate } from "./support.js";

const pumps = (fields: Partial<Component>): Description => ({
  components: [{ name: "pump", count: 2, life: rate(1), ...fields }],
  failsWhen: and(["pump"]),
});
const pipeline = (count: number): Description => ({
  ...pumps({ count, life: rate(1e-3), repair: rate(0.2) }),
  failsWhen: consecutive(4, ["pump"]),
  crews: { count: 1, order: "risk" },
});

describe("a model without a chain", () => {
  const wearing = { family: "weibull", shape: 2, scale: 1 } as const;

  it.each([
    [{ repair: { family: "lognormal", mu: 0, sigma: 1 } }, "the repair time of pump is lognormal"],
    [{ active: 1, switchover: { family: "fixed", value: 1 } }, "the switch-over time of pump is fixed"],
    [{ life: { family: "fixed", value: 1 } }, "the life of pump is fixed"],
    [{ life: wearing, repair: rate(1) }, "the life of pump is weibull and it is repaired"],
    [
      { life: wearing, active: 1 },
      "the life of pump is weibull and its spares age at another rate than its working units",
    ],
  ] as const)("is refused by naming %j", async (fields, clause) => {
    await expect(measured(pumps(fields), "mttf")).rejects.toEqual(new MethodError(clause));
  });

  it("does not include one with a Weibull of shape 1, an age or imperfect repair", async () => {
    const life = { ...wearing, shape: 1 };
    expectClose(await measured(pumps({ life, age: 9, improvement: 0, repair: rate(5) }), "mttf"), 4);
  });
});

describe("a chain that falls apart", () => {
  const guarded = (gate: typeof and, probability: number): Description => ({
    components: [
      { name: "pump", life: rate(1), repair: rate(3) },
      { name: "guard", probability },
    ],
    failsWhen: gate(["pump", "guard"]),
  });

  it("ends down, with no more failures, when nothing is repaired", async () => {
    expect(await measured(pumps({}), "unavailability")).toBe(1);
    expect(await measured(pumps({}), "mtbf")).toBe(Infinity);
  });

  it("has an infinite MTTF if there is any chance of never failing", async () => {
    expect(await measured(guarded(and, 1 - 1e-12), "mttf")).toBe(Infinity);
    expectClose(await measured(guarded(and, 1), "mttf"), 1);
  });

  it("weights its closed classes by their chances", async () => {
    expectClose(await measured(guarded(and, 1e-30), "unavailability"), 0.25e-30);
    expectClose(await measured(guarded(and, 1e-30), "mtbf"), 1 / 0.75e-30);
  });

  it("counts being down at time 0 as a failure at time 0", async () => {
    expectClose((await answer(guarded(or, 0.2), "unreliability", [0, 1])).values, [0.2, 1 - 0.8 / Math.E]);
    expectClose(await measured(guarded(or, 0.2), "mttf"), 0.8);
    const inverted = { ...pumps({ count: 1, repair: rate(3) }), failsWhen: not("pump") };
    expect(await measured(inverted, "mttf")).toBe(0);
    expect((await answer(inverted, "unreliability", [0, 5])).values).toEqual([1, 1]);
    expectClose((await answer(inverted, "unavailability", [0, 1e9])).values, [1, 0.75]);
  });

  it("needs no time when all probabilities are fixed", async () => {
    const components = [{ name: "part", count: 1000, probability: 1e-20 }];
    expectClose(await measured({ components, failsWhen: atLeast(2, ["part"]) }, "unreliability"), 499_500e-40);
  });
});

describe("too much work", () => {
  const solveUnder = (options: JobOptions) =>
    runJob("mtbf", options, (job) =>
      solveMarkov(compileModel({ format: 1, ...pipeline(60) }), { measure: "mtbf", onlyIfQuick: false, job }),
    );

  it("is given up with the size met when only a quick answer is wanted", async () => {
    await expect(answer(pipeline(60), "mtbf", undefined, true)).rejects.toThrow(/of at least \d+ states is not quick/);
  });

  it("is refused before any search when there are too many kinds of unit", async () => {
    await expect(measured(pipeline(100_000), "mttf")).rejects.toThrow(/more than 1000 kinds/);
  });

  it("stops at the time limit, and on a signal", async () => {
    await expect(solveUnder({ timeLimit: 0.01 })).rejects.toThrow(/time limit/);
    await expect(solveUnder({ signal: AbortSignal.timeout(10) })).rejects.toHaveProperty("name", "TimeoutError");
  });

  it("is refused rather than called infinite when a finite mean overflows", async () => {
    const model = pumps({ count: 100, life: rate(1e-6), repair: rate(1) });
    await expect(measured(model, "mttf")).rejects.toThrow(LimitError);
    await expect(measured(model, "mtbf")).rejects.toThrow(/beyond the range/);
  });
});

it("keeps the digits of a tiny chance of surviving", async () => {
  const model = {
    components: [{ name: "u", count: 2, active: 1, life: rate(1) }],
    failsWhen: { gate: "and", of: ["u"] },
  };
  expectClose((await answer(model, "unreliability", [1, 50])).complements, [2 * Math.exp(-1), 51 * Math.exp(-50)]);
});
