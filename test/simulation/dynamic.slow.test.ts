import { describe, expect, it } from "vitest";
import { and, gamma, MethodError, system } from "../../src/index.js";
import { randomDynamicModel } from "../dynamic/random-models.js";
import { exactly, expectAgreement, simulate } from "./agreement.js";
import { deviations } from "./random-models.js";

const QUESTIONS = [["unreliability", 2], ["unavailability", 2], ["unavailability"], ["mttf"]];
const orNothing = (error) => (error instanceof MethodError ? undefined : Promise.reject(error));

describe("on random models with dynamic gates, dependencies, common causes and inspections", () => {
  it.each([
    ["guided", 0.1],
    ["simulation", 1e-3],
  ])("%s agrees with the chain at a rarity of %s", async (method, rarity) => {
    const errors = [];
    let asked = 0;
    for (let seed = 0; asked < 60; seed++) {
      const model = randomDynamicModel(seed, { rarity });
      for (const [measure, time] of QUESTIONS) {
        const truth = await exactly(model, measure, time).catch(orNothing);
        if (!(truth > 0 && truth < Infinity)) continue;
        const result = await simulate(model, measure, { method, seed, maxEvents: 2e6, ...(time && { time }) }).catch(
          orNothing,
        );
        asked += +(result !== undefined);
        if (!result?.converged || result.upper === result.lower) continue;
        errors.push(deviations(result, truth));
        expect(Math.abs(errors.at(-1)), `${measure} at ${time} of model ${seed}`).toBeLessThan(4.5);
      }
    }
    expect(errors.length).toBeGreaterThan(0.75 * asked);
    expect(Math.abs(errors.reduce((sum, error) => sum + error, 0)) / Math.sqrt(errors.length)).toBeLessThan(4);
  });

  it("guided agrees with crude simulation under schedules at fixed times", async () => {
    let compared = 0;
    for (let seed = 0; compared < 25; seed++) {
      const model = randomDynamicModel(seed, { rarity: 0.2, timed: true });
      if (model.inspections.length === 0 && !model.components.some(({ replacement }) => replacement)) continue;
      for (const [measure, time] of QUESTIONS.slice(0, 3)) {
        const options = { seed, maxEvents: 1e6, precision: 0.05, ...(time && { time }) };
        const crude = await simulate(model, measure, { ...options, method: "crude" }).catch(orNothing);
        const guided =
          crude?.converged &&
          (await simulate(model, measure, { ...options, method: "guided", seed: seed + 1000 }).catch(orNothing));
        if (!guided?.converged) continue;
        compared++;
        const error = Math.hypot(crude.upper - crude.lower, guided.upper - guided.lower) / 3.92;
        expect(Math.abs(guided.value - crude.value), `${measure} at ${time} of model ${seed}`).toBeLessThanOrEqual(
          4.5 * error + 1e-12,
        );
      }
    }
  });
});

describe("rare outcomes that are not failures", () => {
  const life = gamma({ shape: 3, scale: 100 });

  it("are met when a failure needs a long gap between renewing inspections", async () => {
    const model = system({
      components: [{ name: "unit", count: 2, life }],
      inspections: [{ of: ["unit"], every: gamma({ shape: 2, scale: 0.25 }), renews: true }],
      failsWhen: and(["unit"]),
    });
    for (const measure of ["unavailability", "mttf"])
      await expectAgreement(model, measure, { method: "simulation", maxEvents: 2e6 }, await exactly(model, measure));
  });

  it("are met when a dependency acts once in ten million times", async () => {
    const rate = (value) => ({ family: "exponential", rate: value });
    const model = system({
      components: [
        { name: "trigger", life: rate(1e-3) },
        { name: "unit", count: 3, life: rate(1e-4) },
      ],
      dependencies: [{ trigger: "trigger", disables: ["unit"], probability: 1e-7 }],
      failsWhen: and(["unit"]),
    });
    await expectAgreement(
      model,
      "unreliability",
      { method: "simulation", time: 1 },
      1e-7 * -Math.expm1(-1e-3) + Math.expm1(-1e-4) ** 2 * 1e-4,
    );
  });
});
