import { describe, expect, it } from "vitest";
import { oneCrew } from "../../bench/calibration/one-crew.js";
import { and, exponential, fixed, gamma, lognormal, or, system, weibull } from "../../src/index.js";
import { compileModel } from "../../src/model/compile.js";
import { seriesPartsOf } from "../../src/simulation/guided/series-parts.js";
import { exactly, expectAgreement, simulate } from "./agreement.js";
import { fleet, plant, withExponentialLives } from "./large-models.js";

const method = "simulation";

describe("a large series system", () => {
  const model = plant(60, (mean) => exponential({ mean }), { coverage: 0.99995 });

  it("is steered a part at a time, and each input is in one part", () => {
    const parts = seriesPartsOf(compileModel(model));
    expect(parts.length).toBeGreaterThan(5);
    expect(new Set(parts.flatMap(({ inputs }) => inputs)).size).toBe(60);
    expect(parts.flatMap(({ inputs }) => inputs)).toHaveLength(60);
  });

  it.each([["unavailability"], ["mtbf"], ["mttf"], ["unreliability", 5000], ["unavailability", 30]])(
    "has its %s (time %s) found",
    async (measure, time) => {
      await expectAgreement(
        model,
        measure,
        { method, precision: 0.05, ...(time && { time }) },
        await exactly(model, measure, time),
      );
    },
  );

  it("counts an outage once when several parts are down", async () => {
    const common = plant(22, () => exponential({ mean: 300 }));
    await expectAgreement(
      common,
      "unavailability",
      { method: "guided", precision: 0.08 },
      await exactly(common, "unavailability"),
    );
  });

  it("is solved with units that are never repaired", async () => {
    const unrepaired = plant(30, (scale) => weibull({ shape: 2, scale }), { repair: undefined });
    await expectAgreement(
      unrepaired,
      "unreliability",
      { method, time: 100 },
      await exactly(unrepaired, "unreliability", 100),
    );
  });

  it("has its long run found when units age and their lives are far apart", async () => {
    const wearing = plant(30, (scale) => weibull({ shape: 2.5, scale }));
    const { events } = await expectAgreement(
      wearing,
      "unavailability",
      { method },
      await exactly(wearing, "unavailability"),
    );
    expect(events).toBeLessThan(5e6);
  });

  it("settles slow spares beside fast units", async () => {
    const repair = exponential({ mean: 10 });
    const model = system({
      components: [
        { name: "slow", count: 2, active: 1, dormancy: 1, life: gamma({ shape: 3, scale: 1e7 }), repair },
        { name: "fast", count: 5, life: exponential({ mean: 1e4 }), repair },
      ],
      failsWhen: or([and(["slow"]), and(["fast"])]),
    });
    await expectAgreement(model, "unavailability", { method }, (10 / 3e7) ** 2 + (10 / 10_010) ** 5);
  });

  it("stops on an MTTF with many standby groups", async () => {
    const standby = plant(14, (mean) => exponential({ mean }), { active: 1, dormancy: 0.1 });
    await expectAgreement(standby, "mttf", { method, maxEvents: 5e6 }, await exactly(standby, "mttf"));
  });
});

describe("a fleet in which many units are down as a rule", () => {
  it.each([["unavailability"], ["mtbf"]])("has its %s found when its units wear", async (measure) => {
    const model = fleet(60, 24, weibull({ shape: 2, scale: 4000 }), exponential({ mean: 72 }), 3);
    const result = await expectAgreement(
      model,
      measure,
      { method },
      await exactly(withExponentialLives(model), measure),
    );
    expect(result.method).toBe("twisting");
  });

  it("is right when its units' hazard is infinite at a threshold", async () => {
    const model = fleet(40, 12, weibull({ shape: 0.6, scale: 900, threshold: 300 }), exponential({ mean: 60 }));
    await expectAgreement(model, "unavailability", { method }, await exactly(model, "unavailability"));
  });

  it("is right when its units' hazard starts infinite", async () => {
    const model = fleet(60, 16, weibull({ shape: 0.7, scale: 3000 }), exponential({ mean: 72 }), 3);
    await expectAgreement(
      model,
      "unavailability",
      { method },
      await exactly(withExponentialLives(model), "unavailability"),
    );
  });

  it.each([
    [exponential({ rate: 1 }), 40],
    [fixed({ value: 1 }), 22],
    [lognormal({ mu: -0.32, sigma: 0.8 }), 12],
  ])("agrees with the queue of one crew, for repairs %o", async (repair, k) => {
    const model = fleet(100, k, exponential({ rate: 0.005 }), repair, 1);
    await expectAgreement(model, "unavailability", { method }, oneCrew(100, k, 0.005, repair).unavailability);
  });

  it.each([["mttf"], ["unreliability", 3000], ["unreliability", 100]])(
    "has its %s (time %s) found under load",
    async (measure, time) => {
      const load = { on: "groupFailures", factors: [1, 1, 1.1, 1.2] };
      const model = fleet(200, 25, exponential({ mean: 4000 }), exponential({ mean: 40 }), 5, { load });
      await expectAgreement(
        model,
        measure,
        { method, precision: 0.15, ...(time && { time }) },
        await exactly(model, measure, time),
      );
    },
  );
});

describe("planned replacements that seldom overlap", () => {
  it("keep a long run from converging, since they would make nearly all of it", async () => {
    const replacement = { age: 1000, takes: fixed({ value: 0.5 }) };
    const model = fleet(3, 3, weibull({ shape: 3, scale: 2e4 }), fixed({ value: 20 }), undefined, { replacement });
    const { converged, warnings } = await simulate(model, "unavailability", { method, maxEvents: 1e6 });
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/Planned replacements that overlap/);
  });
});
