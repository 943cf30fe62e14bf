import { describe, expect, it } from "vitest";
import { mttf, reliability, unreliability } from "../../src/analysis/measures.js";
import { sweep } from "../../src/analysis/sweep/sweep.js";
import { Draws } from "../../src/analysis/uncertainty/draws.js";
import { percentilesOf, withoutNoise } from "../../src/analysis/uncertainty/statistics.js";
import { uncertainLife } from "../../src/analysis/uncertainty/uncertain-life.js";
import { summaryOf } from "../../src/display/displayable.js";
import { fit } from "../../src/fit/fit.js";
import { reliabilityAt } from "../../src/fit/predict.js";
import { Random } from "../../src/math/random.js";
import { uncertaintyPlot } from "../../src/plot/uncertainty-plot.js";

const Z95 = 1.6448536;
const HERE = { seed: 1, threads: 1 };
const lognormal = (mu, sigma) => ({ deviate: "lognormal", mu, sigma });

/** Its probability is a²b, whose logarithm is normal with mean −18 and variance 4 × 0.25 + 0.25. */
const TREE = {
  format: 1,
  parameters: { a: lognormal(-6, 0.5), b: lognormal(-6, 0.5), idle: lognormal(-40, 1) },
  components: [
    { name: "pump", count: 2, probability: { parameter: "a" } },
    { name: "valve", probability: { parameter: "b" } },
    { name: "meteor", probability: { parameter: "idle" } },
  ],
  failsWhen: { gate: "or", of: ["meteor", { gate: "and", of: ["pump", "valve"] }] },
};
const SIGMA = Math.sqrt(1.25);

const unitWith = (life) => ({
  format: 1,
  components: [{ name: "pump", life }],
  failsWhen: { gate: "or", of: ["pump"] },
});

/** Within four standard errors of that percentile of a normal sample. */
function expectLogPercentiles({ draws, p05, p50, p95 }, mu, sigma) {
  for (const [value, z, error] of [
    [p05, -Z95, 2.12],
    [p50, 0, 1.26],
    [p95, Z95, 2.12],
  ]) {
    expect(Math.abs(Math.log(value) - mu - z * sigma)).toBeLessThan((4 * error * sigma) / Math.sqrt(draws));
  }
}

describe("uncertain parameters", () => {
  it("give the mean, the percentiles and the sources of a closed form", async () => {
    const result = await unreliability(TREE, { ...HERE, uncertainty: 2000 });
    const { mean, standardError, noise, sources } = result.uncertainty;
    expect(result).toMatchObject({ method: "exact", seed: 1, converged: true, warnings: [] });
    expect(result.value / Math.exp(-18 + 3 * 0.125)).toBeCloseTo(1, 8);
    expect(Math.abs(mean - Math.exp(-18 + SIGMA ** 2 / 2))).toBeLessThan(4 * standardError);
    expectLogPercentiles(result.uncertainty, -18, SIGMA);
    // A normal part with the share s of the variance has the share (6/π) asin(s/2) of the ranks'.
    const ofRanks = (share) => expect.closeTo((6 / Math.PI) * Math.asin(share / 2), 1);
    expect([noise, ...sources]).toEqual([
      0,
      { parameter: "a", share: ofRanks(0.8) },
      { parameter: "b", share: ofRanks(0.2) },
    ]);
    expect(summaryOf(result)).toMatch(/5% to 95%.*\na +7\d%/s);
    expect(await uncertaintyPlot(result).toSVG()).toContain("Share of the spread");
  });

  it("give a complement the same draws, turned round", async () => {
    const [down, up] = await Promise.all(
      [unreliability, reliability].map((of) => of(TREE, { ...HERE, uncertainty: 100 })),
    );
    expect(up.uncertainty).toMatchObject({ p05: 1 - down.uncertainty.p95, mean: 1 - down.uncertainty.mean });
  });

  it("are drawn by number, in whatever order they are asked for", () => {
    const [inOrder, jumping] = [new Draws(TREE, 3), new Draws(TREE, 3)];
    const at = (draws, draw) => [draws.moveTo(draw), draws.parameters.deviate(1)];
    const all = Array.from({ length: 600 }, (_, draw) => at(inOrder, draw));
    for (const draw of [599, 3, 3, 256, 255, 300, 0]) expect(at(jumping, draw)).toEqual(all[draw]);
  });

  it("are spread by simulation as they are exactly", async () => {
    const model = unitWith({ family: "exponential", mean: lognormal(0, 0.015) });
    const options = { ...HERE, uncertainty: 50 };
    const { uncertainty } = await mttf(model, { ...options, method: "crude", precision: 0.06 });
    expect(uncertainty.noise).toBeGreaterThan(0);
    expectLogPercentiles(uncertainty, 0, 0.015);
  });

  it("do not converge when the spread is lost in the noise", async () => {
    const model = unitWith({ family: "exponential", mean: lognormal(0, 1e-4) });
    const result = await mttf(model, { ...HERE, uncertainty: 20, method: "crude" });
    expect(result.converged).toBe(false);
    expect(result.warnings.join()).toContain("Simulation noise makes up");
  });

  it("are said to be absent, to have left their range, or to have made a faulty model", async () => {
    const run = (life) => mttf(unitWith(life), { ...HERE, uncertainty: 100 });
    const wide = { deviate: "normal", mean: 1, sd: 1 };
    expect((await run({ family: "exponential", rate: 1 })).warnings).toEqual([expect.stringContaining("no uncertain")]);
    const tree = { ...TREE, parameters: { ...TREE.parameters, a: { ...wide, mean: 0.5 } } };
    expect((await unreliability(tree, { ...HERE, uncertainty: 100 })).warnings).toEqual([
      expect.stringContaining("bound"),
    ]);
    await expect(run({ family: "weibull", shape: 2, scale: wide })).rejects.toThrow(/^in draw \d+ .*scale must be/);
  });

  it("add their columns to a sweep, which can vary them", async () => {
    const grid = { "parameters.b.mu": [-6, -7] };
    const options = { ...HERE, grid, measure: "unreliability", uncertainty: 100, commonRandomNumbers: true };
    const [high, low] = await sweep(TREE, options);
    expect(high["uncertainty.p95"] / low["uncertainty.p95"]).toBeCloseTo(Math.E, 6);
  });
});

describe("a fit as a life", () => {
  const random = new Random(2);
  const lives = Array.from({ length: 300 }, () => 1000 * Math.sqrt(random.exponential()));
  const censored = { times: lives.map((life) => Math.min(life, 250)), failed: lives.map((life) => life < 250) };

  it.each([{ family: "weibull" }, { family: "lognormal" }, { family: "weibull", shape: 2 }])(
    "gives one unit the fit's own estimate and likelihood-ratio interval, under heavy censoring (%j)",
    async (options) => {
      const fitted = fit(censored, { ...options, confidence: 0.9 });
      const model = unitWith(uncertainLife(fitted, { name: "life" }));
      const { value, uncertainty } = await reliability(model, { ...HERE, time: 300, uncertainty: 2000 });
      const own = reliabilityAt(fitted, { time: 300 });
      // Four standard errors of a percentile of 2,000 draws from 2,000 samples.
      const tolerance = (4 * 2.12 * (own.upper - own.lower)) / (2 * Z95 * Math.sqrt(1000));
      expect(value).toBeCloseTo(own.value, 10);
      expect(Math.abs(uncertainty.p05 - own.lower)).toBeLessThan(tolerance);
      expect(Math.abs(uncertainty.p95 - own.upper)).toBeLessThan(tolerance);
      expect(uncertainty.sources).toEqual([{ parameter: "life", share: expect.closeTo(1, 0.7) }]);
    },
  );
});

it("noise of a known size is taken out of a sample's percentiles", () => {
  const random = new Random(1);
  const noisy = Array.from({ length: 20_000 }, () => Math.exp(0.1 * random.normal()) * (1 + 0.1 * random.normal()));
  const { values, noise } = withoutNoise(
    noisy,
    noisy.map((value) => 0.1 * value),
  );
  const percentiles = percentilesOf(values);
  expect(noise).toBeCloseTo(0.5, 1);
  expect(Math.log(percentiles[95] / percentiles[5]) / (2 * Z95)).toBeCloseTo(0.1, 2);
});
