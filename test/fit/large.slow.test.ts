import { expect, test } from "vitest";
import { fixed, functionsOf, mixture, weibull } from "../../src/distributions/index.js";
import { fit, fitRepairs } from "../../src/fit/index.js";
import { maximise } from "../../src/math/maximise.js";
import { Random } from "../../src/math/random.js";
import { compileModel } from "../../src/model/compile.js";
import { Engine, NO_UNIT } from "../../src/simulation/engine/engine.js";
import { enterLate, plainLogLikelihood, plainRepairHeight, repairHistories, spans } from "./samples.js";

test.each([20, 300])(
  "a Weibull of shape %i is found from single inspections that are spread far wider than it",
  (shape) => {
    const random = new Random(1);
    const lives = functionsOf(weibull({ shape, scale: 10 })).sample({ count: 6000, seed: 1 });
    const inspect = (life: number): [number, number] => {
      const time = 40 * random.uniform();
      return life < time ? [0, time] : [time, Infinity];
    };
    const data = spans(...lives.map(inspect));
    const fitted = fit(data);
    expect(fitted.refused).toEqual([]);
    for (const { distribution, logLikelihood } of fitted.fits) {
      if (distribution.family === "exponential") continue;
      expect(logLikelihood).toBeCloseTo(plainLogLikelihood(distribution, data), 6);
    }
    const { intervals, standardErrors, logLikelihood } = fitted.fits.filter(({ family }) => family === "weibull")[0];
    expect(Math.abs(intervals.shape.value - shape)).toBeLessThan(4 * standardErrors.shape);
    const atUpperShape = ([x]: readonly number[]) =>
      plainLogLikelihood(weibull({ shape: intervals.shape.upper, scale: 10 * Math.exp(x / shape) }), data);
    expect(2 * (logLikelihood - maximise(atUpperShape, [0]).value)).toBeCloseTo(3.84, 1);
  },
);

test("the histories of a component that the engine simulates give back its life and improvement", () => {
  const component = {
    name: "pump",
    life: weibull({ shape: 2.5, scale: 1000 }),
    improvement: 0.6,
    repair: fixed({ value: 50 }),
  };
  const engine = new Engine(
    compileModel({ format: 1, components: [component], failsWhen: { gate: "or", of: ["pump"] } }),
  );
  const end = 4000;
  const units = Array.from({ length: 300 }, () => {
    engine.reset();
    engine.hazards.drawAllLives();
    const failures: number[] = [];
    for (engine.lookAhead(); engine.nextTime - 50 * failures.length < end; engine.lookAhead()) {
      if (engine.takeNextEvent() !== NO_UNIT) failures.push(engine.state.time - 50 * failures.length);
    }
    return { failures, end };
  });
  const { selected, fits } = fitRepairs({ units }, { confidence: 0.999 });
  expect(selected).toBe("imperfect");
  for (const [name, truth] of Object.entries({ shape: 2.5, scale: 1000, improvement: 0.6 })) {
    const { lower, upper } = fits[0].intervals[name];
    expect([lower < truth, truth < upper, upper < 1.4 * lower], name).toEqual([true, true, true]);
  }
});

test.each(["weibull3", "weibullMixture", "gamma"] as const)(
  "condensing 20,000 late entries leaves the %s its likelihood",
  (family) => {
    const early = weibull({ shape: 1.3, scale: 100, threshold: family === "weibull3" ? 40 : 0 });
    const parts = [early, weibull({ shape: 12, scale: 900 })].map((distribution) => ({ weight: 0.5, distribution }));
    const data = enterLate(family === "weibullMixture" ? mixture({ parts }) : early, 20_000, new Random(1));
    const [{ distribution, logLikelihood }] = fit(data, { family }).fits;
    expect(logLikelihood).toBeCloseTo(plainLogLikelihood(distribution, data), 4);
  },
);

test("the interval of the improvement from a condensed log of 20,000 repairs is that of the whole log", () => {
  const log = repairHistories(2, 0.3, 3000, 3000, new Random(1));
  const [{ life, improvement, intervals, logLikelihood }] = fitRepairs(log).fits;
  expect(plainRepairHeight(log, life.shape, life.scale, improvement)).toBeCloseTo(logLikelihood, 4);
  for (const end of [intervals.improvement.lower, intervals.improvement.upper]) {
    const { value } = maximise(([a, b]) => plainRepairHeight(log, Math.exp(a), Math.exp(b), end), [0.7, 6.9]);
    expect(2 * (logLikelihood - value)).toBeCloseTo(3.84, 1);
  }
});
