import { describe, expect, it } from "vitest";
import {
  and,
  atLeast,
  consecutive,
  exponential,
  fixed,
  gamma,
  lognormal,
  not,
  or,
  system,
  weibull,
  xor,
} from "../../src/index.js";
import { exactly, expectAgreement, simulate } from "./agreement.js";
import { duplicate, pipeline, threeInParallel } from "./models.js";

describe("on systems that are not Markov", () => {
  const independent = (scale, repaired) =>
    system({
      components: [
        { name: "a", life: weibull({ shape: 3, scale }), repair: fixed({ value: 2 }), age: scale / 5 },
        { name: "b", life: lognormal({ mu: Math.log(scale), sigma: 1 }), repair: gamma({ shape: 2, scale: 0.5 }) },
        { name: "c", count: 2, life: gamma({ shape: 0.6, scale: 3 * scale }), repair: lognormal({ mu: 0, sigma: 1 }) },
      ].map(({ repair, ...component }) => (repaired ? { ...component, repair } : component)),
      failsWhen: or([and(["a", "b", or(["a", "c"])]), atLeast(3, ["b", "c", "a"])]),
    });

  it.each([
    ["crude", 10],
    ["restart", 40],
    ["guided", 40],
    ["simulation", 1e5],
  ])("%s finds the long run of independently repaired units", async (method, scale) => {
    const model = independent(scale, true);
    for (const measure of ["unavailability", "mtbf"])
      await expectAgreement(model, measure, { method }, await exactly(model, measure));
  });

  it.each(["restart", "forcing", "biasing", "guided"])(
    "%s finds the unreliability of unrepaired, ageing units",
    async (method) => {
      const model = independent(100, false);
      await expectAgreement(model, "unreliability", { method, time: 5 }, await exactly(model, "unreliability", 5));
    },
  );

  it.each([
    weibull({ shape: 3.5, scale: 900 }),
    gamma({ shape: 0.6, scale: 2000 }),
    weibull({ shape: 1.5, scale: 600, threshold: 300 }),
  ])("guided finds the long run of a line of 30 units with a $family life, to 4%", async (life) => {
    const model = system({
      components: [{ name: "pump", count: 30, life, repair: lognormal({ mu: 1, sigma: 1 }) }],
      failsWhen: consecutive(3, ["pump"]),
    });
    const options = { method: "guided", precision: 0.04 };
    await expectAgreement(model, "unavailability", options, await exactly(model, "unavailability"));
  });

  it("is not fooled by frequent short outages into missing rare long ones", async () => {
    const unit = {
      name: "unit",
      count: 2,
      active: 1,
      life: exponential({ rate: 1e-6 }),
      repair: exponential({ rate: 1 }),
    };
    const model = system({
      components: [{ ...unit, switchover: exponential({ rate: 1e6 }) }],
      failsWhen: and(["unit"]),
    });
    await expectAgreement(model, "unavailability", { method: "simulation" }, await exactly(model, "unavailability"));
    const crude = await simulate(model, "unavailability", { method: "crude", maxEvents: 3e5 });
    expect(crude.warnings.join()).toMatch(/a rare long one/);
  });

  it("converges on a long mission in which the gates tell the spares apart", async () => {
    const [life, repair] = [exponential({ rate: 0.01 }), exponential({ rate: 2 })];
    const model = system({
      components: ["a", "b"].map((name) => ({ name, count: 2, active: 1, life, repair })),
      failsWhen: and([or(["b[1]", "a[1]"]), "b[2]", "a"]),
    });
    const options = { method: "guided", time: 200, maxEvents: 2e7 };
    await expectAgreement(model, "unavailability", options, await exactly(model, "unavailability", 200));
  });

  it("keeps repairs whole when lives are 1e17 times longer, or warns", async () => {
    const model = duplicate(1e-17, lognormal({ mu: 0, sigma: 0.5 }));
    await expectAgreement(
      model,
      "unavailability",
      { method: "simulation", precision: 0.02 },
      (1e-34 * Math.exp(0.5)) / 2,
    );
    const { warnings } = await simulate(model, "unavailability", { method: "crude", maxEvents: 1e5 });
    expect(warnings.join()).toMatch(/rounding may bias/);
  });

  it("finds a rare MTTF with a fixed repair time, which has a closed form", async () => {
    const rate = 1e-8;
    const result = await expectAgreement(
      duplicate(rate, fixed({ value: 2 })),
      "mttf",
      { method: "simulation" },
      (1 - 1 / Math.expm1(-2 * rate)) / rate,
    );
    expect(result.reason).toMatch(/regenerative cycles/);
  });

  it("sees failures that are driven by one very long repair", async () => {
    // In light traffic, five more units must fail within the first one's repair R: their chance is (λR)⁵ / 5!.
    const rate = 1e-7;
    const model = system({
      components: [
        { name: "unit", count: 6, active: 1, life: exponential({ rate }), repair: lognormal({ mu: 0, sigma: 1 }) },
      ],
      failsWhen: and(["unit"]),
      crews: { count: 1 },
    });
    await expectAgreement(model, "mtbf", { method: "simulation" }, 120 / (rate ** 6 * Math.exp(25 / 2)), 0.001);
  });

  it("matches an independent program on the pipeline of sixty pumps", async () => {
    await expectAgreement(pipeline(), "unreliability", { method: "simulation", time: 5 }, 3.878e-8, 0.001);
    await expectAgreement(
      pipeline(),
      "unreliability",
      { method: "restart", time: 25, precision: 0.2 },
      3.316e-6,
      0.003,
    );
    await expectAgreement(pipeline(), "unavailability", { method: "simulation" }, 4.993e-6, 0.004);
  });

  it.each([
    [0, 3.191],
    [0.5, 4.617],
  ])("matches an independent simulation of imperfect repair at an improvement of %d", async (improvement, truth) => {
    await expectAgreement(
      threeInParallel(2, 1.1284, improvement),
      "mttf",
      { method: "crude", precision: 0.01 },
      truth,
      0.0013,
    );
  });
});

describe("on static trees", () => {
  const components = [1e-4, 3e-6, 0.2, 1e-5, 1e-3].map((probability, i) => ({ name: "abcde"[i], probability }));

  it.each([
    ["coherent", or([and(["a", "b"]), and(["a", "c", "d"]), atLeast(3, ["b", "d", "e", "c"])])],
    ["non-coherent", and([xor(["a", "d"]), not("c"), or(["b", "e"])])],
  ])("simulation finds the tiny probability of a %s tree", async (_, failsWhen) => {
    const model = system({ components, failsWhen });
    await expectAgreement(
      model,
      "unreliability",
      { method: "simulation", precision: 0.02 },
      await exactly(model, "unreliability"),
    );
  });
});

describe("RESTART", () => {
  const model = duplicate(1e-3, exponential({ rate: 1 }));

  it("reports the level probabilities, its gain and the factors that limit it", async () => {
    const triple = system({
      components: [{ name: "unit", count: 3, life: exponential({ rate: 0.01 }) }],
      failsWhen: and(["unit"]),
    });
    const { value, diagnostics } = await simulate(triple, "unreliability", {
      method: "restart",
      time: 1,
      precision: 0.05,
    });
    const { thresholds, levelProbabilities, gain, thresholdFactor, varianceOverheadFactor } = diagnostics.restart;
    const q = -Math.expm1(-0.01);
    const atLeastDown = [1, 1 - (1 - q) ** 3, 3 * q * q * (1 - q) + q ** 3, q ** 3];
    const truths = [1, 2, 3].map((level) => atLeastDown[level] / atLeastDown[level - 1]);
    const idealCost = (1 - 3 * Math.log(q)) ** 2;
    expect(thresholds).toEqual([1, 2]);
    for (const [level, truth] of truths.entries())
      expect(Math.abs(levelProbabilities[level] / truth - 1)).toBeLessThan(0.1);
    expect(levelProbabilities.reduce((product, each) => product * each) / value).toBeCloseTo(1, 9);
    expect(thresholdFactor / (truths.reduce((sum, p) => sum + (1 - p) / Math.sqrt(p), 1) ** 2 / idealCost)).toBeCloseTo(
      1,
      0.7,
    );
    expect(gain * thresholdFactor * varianceOverheadFactor * value * idealCost).toBeCloseTo(1, 1);
    // The importance function is ideal here, and a retrial costs about as much as a mission.
    expect(varianceOverheadFactor).toBeGreaterThan(1 / 2);
    expect(varianceOverheadFactor).toBeLessThan(2);
  });

  it("takes thresholds and retrials by hand", async () => {
    const options = { method: "restart", time: 10, thresholds: [1], retrials: [300] };
    const result = await expectAgreement(model, "unreliability", options, await exactly(model, "unreliability", 10));
    expect(result.diagnostics.restart.retrials).toEqual([300]);
  });

  it.each([
    [{ thresholds: [2] }, "thresholds[0] must be a whole number from 1 to 1, got 2"],
    [{ retrials: [3, 3] }, "one number for each of the thresholds [1]"],
    [{ retrials: [0] }, "retrials[0] must be a whole number"],
  ])("refuses %o", async (options, message) => {
    await expect(simulate(model, "unreliability", { method: "restart", time: 1, ...options })).rejects.toThrow(message);
  });

  it("warns that it can miss a very long repair", async () => {
    const { warnings } = await simulate(pipeline(), "unavailability", { method: "restart", maxEvents: 1e5 });
    expect(warnings.join()).toMatch(/one very long repair/);
  });
});

describe("forcing", () => {
  it("is unbiased when several units work at once", async () => {
    const model = system({
      components: [
        { name: "unit", count: 5, active: 3, life: exponential({ rate: 1 }), repair: exponential({ rate: 10 }) },
      ],
      failsWhen: atLeast(3, ["unit"]),
      crews: { count: 1 },
    });
    await expectAgreement(
      model,
      "unreliability",
      { method: "forcing", time: 1, precision: 0.02 },
      await exactly(model, "unreliability", 1),
    );
  });
});

describe("a sampler with a weak spot on the model", () => {
  const computer = (coverage) =>
    system({
      components: [
        { name: "unit", count: 3, life: exponential({ rate: 0.01 }), repair: exponential({ rate: 5 }), coverage },
      ],
      failsWhen: atLeast(2, ["unit"]),
    });

  it("converges when another bears it out", async () => {
    const model = computer(0.9);
    const result = await expectAgreement(
      model,
      "unreliability",
      { method: "forcing", time: 1 },
      await exactly(model, "unreliability", 1),
    );
    expect(result.reason).toMatch(/borne out by "guided"/);
    expect(result.warnings).toEqual([]);
  });

  it("does not when it has missed the paths that matter", async () => {
    const model = system({
      components: [
        { name: "often", count: 3, life: exponential({ rate: 1e-3 }) },
        { name: "seldom", life: exponential({ rate: 1e-8 }) },
      ],
      failsWhen: or([and(["often"]), "seldom"]),
    });
    const truth = await exactly(model, "unreliability", 1);
    const runs = [];
    for (const seed of [1, 2, 3])
      runs.push(await simulate(model, "unreliability", { method: "forcing", time: 1, seed, maxEvents: 1e6 }));
    for (const { converged, value } of runs) expect(converged && value < truth / 2).toBe(false);
    expect(runs.flatMap(({ warnings }) => warnings).join()).toMatch(/A check by the method "guided" found/);
  });
});

describe("the mean unavailability over a mission", () => {
  it.each([
    ["crude", 0.3],
    ["guided", 1e-4],
  ])("is found by %s", async (method, rate) => {
    const model = system({
      components: [{ name: "unit", count: 2, life: exponential({ rate }) }],
      failsWhen: and(["unit"]),
    });
    // The mean over [0, 1] of (1 − exp(−rate × t))².
    const truth = rate > 0.1 ? 1 + (2 * Math.expm1(-rate)) / rate - Math.expm1(-2 * rate) / (2 * rate) : rate ** 2 / 3;
    await expectAgreement(model, "unavailability", { method, time: 1, average: true, precision: 0.05 }, truth);
  });
});
