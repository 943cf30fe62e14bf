import { describe, expect, it } from "vitest";
import {
  and,
  atLeast,
  consecutive,
  exponential,
  fixed,
  gamma,
  lognormal,
  or,
  system,
  weibull,
} from "../../src/index.js";
import { exactly, expectAgreement, simulate } from "./agreement.js";
import { deviations, randomMarkovModel } from "./random-models.js";

describe("on random Markov models with every feature", () => {
  const TRANSIENT = [
    ["unreliability", 2],
    ["unavailability", 2],
  ];
  const ALL = [...TRANSIENT, ["unavailability"], ["mtbf"], ["mttf"]];
  const trials = [
    { method: "crude", rarity: 0.5, decades: 0.6, questions: ALL },
    { method: "restart", rarity: 0.1, decades: 0.6, questions: ALL },
    { method: "forcing", rarity: 0.02, decades: 0.6, questions: [TRANSIENT[0]] },
    { method: "biasing", rarity: 1e-3, decades: 0.6, questions: [TRANSIENT[0]] },
    { method: "guided", rarity: 0.1, decades: 1, questions: ALL },
    { method: "simulation", rarity: 1e-4, decades: 2, questions: [...ALL, ["unreliability", 300]] },
  ];

  it.each(trials)(
    "$method agrees with the exact solvers at a rarity of $rarity",
    async ({ method, rarity, decades, questions }) => {
      const errors = [];
      for (let seed = 0; errors.length < 40; seed++) {
        const allRepaired = seed % 2 === 0;
        const model = randomMarkovModel(seed, { rarity, decades, allRepaired });
        for (const [measure, time] of questions.filter(([, time]) => time || allRepaired)) {
          const result = await simulate(model, measure, { method, seed, maxEvents: 5e6, ...(time && { time }) });
          if (!result.converged) continue;
          errors.push(deviations(result, await exactly(model, measure, time)));
          expect(Math.abs(errors.at(-1)), `${measure} of model ${seed}`).toBeLessThan(4.5);
        }
        expect(seed, "too few runs converge").toBeLessThan(60);
      }
      const bias = errors.reduce((sum, error) => sum + error, 0) / Math.sqrt(errors.length);
      expect(Math.abs(bias)).toBeLessThan(4);
    },
  );
});

describe("where most failures are repaired before the next", () => {
  const model = system({
    components: [
      {
        name: "a",
        count: 5,
        life: exponential({ rate: 0.02 }),
        repair: exponential({ rate: 1 }),
        load: { on: "precedingRun", factors: [1, 6], circular: true },
      },
      {
        name: "b",
        count: 2,
        life: exponential({ rate: 0.05 }),
        repair: exponential({ rate: 4 }),
        load: { on: "groupFailures", factors: [1, 0.3] },
      },
      { name: "c", life: exponential({ rate: 0.004 }), repair: exponential({ rate: 2 }), coverage: 0.5 },
      { name: "d", life: exponential({ rate: 0.002 }), repair: exponential({ rate: 1 }) },
    ],
    failsWhen: or([consecutive(2, ["a"]), and(["b"]), and(["c", "a[1]"]), "d"]),
    crews: { count: 1 },
  });

  it.each([["unreliability", 12], ["unavailability", 8], ["unavailability"], ["mtbf"], ["mttf"]])(
    "crude simulation, which passes over them, finds %s (time %s)",
    async (measure, time) => {
      await expectAgreement(
        model,
        measure,
        { method: "crude", precision: 0.025, ...(time && { time }) },
        await exactly(model, measure, time),
      );
    },
  );
});

describe("on ageing units", () => {
  it.each(["restart", "forcing", "biasing", "guided"])(
    "%s agrees with crude simulation under imperfect repair, spares and load",
    async (method) => {
      const model = system({
        components: [
          {
            name: "a",
            count: 3,
            active: 2,
            dormancy: 0.3,
            improvement: 0.5,
            age: 1,
            life: weibull({ shape: 2.5, scale: 5 }),
            repair: lognormal({ mu: -1, sigma: 0.6 }),
            switchover: fixed({ value: 0.05 }),
          },
          {
            name: "b",
            count: 2,
            life: gamma({ shape: 0.7, scale: 20 }),
            repair: exponential({ rate: 2 }),
            coverage: 0.98,
            load: { on: "groupFailures", factors: [1, 3] },
          },
          { name: "c", life: fixed({ value: 1.2 }), repair: fixed({ value: 0.3 }) },
        ],
        failsWhen: or([and(["a"]), atLeast(3, ["b", "c"])]),
        crews: { count: 2, order: "risk" },
      });
      const crude = await simulate(model, "unreliability", { method: "crude", time: 2, precision: 0.02, seed: 2 });
      await expectAgreement(model, "unreliability", { method, time: 2, precision: 0.04 }, crude.value, 0.01);
    },
  );

  it("guided is unbiased to 2% when ageing units often fail naturally beside those that it steers", async () => {
    const model = system({
      components: [
        { name: "unit", count: 12, life: weibull({ shape: 2, scale: 60 }), repair: lognormal({ mu: 0, sigma: 0.8 }) },
      ],
      failsWhen: consecutive(3, ["unit"]),
      crews: { count: 1 },
    });
    const crude = await simulate(model, "mtbf", { method: "crude", precision: 0.02, seed: 2 });
    await expectAgreement(model, "mtbf", { method: "guided", precision: 0.02 }, crude.value, 0.01);
  });
});
