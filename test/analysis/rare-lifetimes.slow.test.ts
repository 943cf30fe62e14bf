import { describe, expect, it } from "vitest";
import { and, atLeast, exponential, fit, fitLifetime, gamma, lifetimes, or, system, weibull } from "../../src/index.js";
import { exactly, expectAgreement } from "../simulation/agreement.js";
import { fleet } from "../simulation/large-models.js";

const method = "simulation";
const repair = exponential({ mean: 10 });
const fans = fleet(5, 4, gamma({ shape: 3, scale: 4000 }), repair, 1);
const options = { seed: 1, threads: 1 };

/** Three units under minimal repair with hazard h = 2t / scale². With quick repairs, the system's is 3 h³ × repair². */
const SCALE = 2000;
const QUICK = 0.02;
const neverYounger = fleet(3, 3, weibull({ shape: 2, scale: SCALE }), exponential({ mean: QUICK }), undefined, {
  improvement: 0,
});
const systemScale = ((6 * QUICK ** 2) / SCALE ** 6) ** -0.25;

describe("a rare MTTF", () => {
  it("of ageing units agrees with the chain of their phases", async () => {
    const result = await expectAgreement(fans, "mttf", { method, precision: 0.05 }, await exactly(fans, "mttf"));
    expect(result.reason).toMatch(/until it settles/);
  });

  it("under minimal repair is that of a Weibull of shape 4", async () => {
    // Γ(1.25). The closed form leaves out the time under repair, which is about 0.5%.
    const result = await expectAgreement(neverYounger, "mttf", { method }, 0.906_402_5 * systemScale, 0.005);
    expect(result.reason).toMatch(/until no system is left/);
  });

  it.each([
    [
      "a slow single point of failure",
      (name) => or([atLeast(3, ["pump"]), name]),
      { life: gamma({ shape: 4, scale: 1e8 }) },
    ],
    [
      "a guard that is never repaired",
      (name) => and([atLeast(3, ["pump"]), name]),
      { life: exponential({ mean: 2e4 }) },
    ],
    [
      "a slow wearing pair",
      (name) => or([atLeast(3, ["pump"]), and([name])]),
      { count: 2, life: gamma({ shape: 3, scale: 2e7 }), repair: exponential({ mean: 1e5 }) },
    ],
  ])("allows for %s", async (_, failsWhen, other) => {
    const model = system({
      components: [
        { name: "pump", count: 3, life: gamma({ shape: 2, scale: 3000 }), repair },
        { name: "other", ...other },
      ],
      failsWhen: failsWhen("other"),
    });
    await expectAgreement(model, "mttf", { method, maxEvents: 5e7 }, await exactly(model, "mttf"));
  });
});

describe("the lifetimes of a reliable system", () => {
  it("have its mean and its exponential tail, and say that they share an error", async () => {
    const drawn = await lifetimes(fans, { ...options, count: 50_000 });
    const truth = await exactly(fans, "mttf");
    const mean = drawn.times.reduce((sum, time) => sum + time, 0) / drawn.times.length;
    expect(drawn.converged).toBe(true);
    expect(Math.abs(mean / truth - 1)).toBeLessThan(4 * Math.hypot(drawn.scaleError, 0.0045));
    expect(drawn.times.filter((time) => time > mean).length / 50_000).toBeCloseTo(Math.exp(-1), 1.7);
    expect(drawn.warnings.join()).toMatch(/estimated hazard.*share its error/);

    const { standardErrors, distribution } = fit(drawn, { family: "weibull" }).fits[0];
    expect(standardErrors.scale / distribution.scale).toBeGreaterThan(drawn.scaleError);
  });

  it("are censored at a horizon, and a smaller count gives the first of a larger one", async () => {
    const horizon = await exactly(fans, "mttf");
    const [few, many] = await Promise.all(
      [2000, 4000].map((count) => lifetimes(fans, { ...options, count, horizon, curvePrecision: 0.1 })),
    );
    expect(many.times.slice(0, 2000)).toEqual(few.times);
    expect(many.times.filter((_, i) => !many.failed[i]).every((time) => time === horizon)).toBe(true);
    expect(Math.abs(many.failed.filter(Boolean).length / 4000 - 0.632)).toBeLessThan(0.08);
  });

  it("are fitted by the Weibull that minimal repair leads to", async () => {
    const { distribution, converged, warnings } = await fitLifetime(neverYounger, options);
    expect(converged).toBe(true);
    expect(distribution.family).toBe("weibull");
    expect(Math.abs(distribution.shape - 4)).toBeLessThan(0.35);
    expect(Math.abs(distribution.scale / systemScale - 1)).toBeLessThan(0.04);
    expect(warnings.join()).toMatch(/estimated hazard/);
  });

  it("are simulated whole where that is quick", async () => {
    const drawn = await lifetimes(fleet(2, 2, weibull({ shape: 2, scale: 100 }), repair), { ...options, count: 100 });
    expect(drawn.scaleError).toBeUndefined();
    expect(drawn.warnings).toEqual([]);
  });
});
