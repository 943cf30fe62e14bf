import { expect, test } from "vitest";
import { functionsOf, weibull } from "../../src/distributions/index.js";
import { empiricalSurvival, fit } from "../../src/fit/index.js";
import { kaplanMeier } from "../../src/fit/kaplan-meier.js";
import { tally } from "../../src/fit/tally.js";
import { turnbull } from "../../src/fit/turnbull.js";
import { Random } from "../../src/math/random.js";
import { expectClose } from "../math/close.js";
import { enterLate, expectMaximum, plainLogLikelihood, spans } from "./samples.js";

const truth = weibull({ shape: 2, scale: 1000 });

test("each family maximises the likelihood given survival to entry, and AIC ranks them", () => {
  const data = enterLate(truth, 25, new Random(1));
  const fitted = fit(data);
  expect(fitted.criterion).toBe("AIC");
  for (const each of fitted.fits) expectMaximum(each, (distribution) => plainLogLikelihood(distribution, data));
});

test("the exponential's rate is the failures over the time watched", () => {
  const { distribution } = fit(
    { times: [5, 9, 12], failed: [true, false, true], entry: [2, 0, 8] },
    { family: "exponential" },
  );
  expectClose(distribution.rate, 2 / 16, 1e-9);
});

test("a hazard that falls too fast after entry has no Weibull, and the fit says why", () => {
  const times = [101, 102, 104, 110, 130, 200, 900, 20_000];
  const { refused } = fit({ times, entry: times.map(() => 100) }, { family: ["exponential", "weibull"] });
  expect(refused).toEqual([{ family: "weibull", reason: expect.stringContaining("no maximum") }]);
});

test("a unit is at risk only after its entry", () => {
  const curve = empiricalSurvival({ times: [4, 6, 7, 9], failed: [true, true, false, true], entry: [1, 2, 4, 5] });
  expect(curve.start).toBe(1);
  expect(curve.steps.map(({ value }) => value)).toEqual([1 / 2, 1 / 3, 0]);
});

test("for exact times, Turnbull's curve with late entry is Kaplan and Meier's", () => {
  const data = tally(enterLate(truth, 30, new Random(2)));
  const [general, product] = [turnbull(data), kaplanMeier(data)];
  expect(general.map(({ time }) => time)).toEqual(product.map(({ time }) => time));
  for (const [i, { survival, logVariance }] of product.entries()) {
    expect(general[i].survival).toBeCloseTo(survival, 7);
    if (survival > 0) expectClose(general[i].logVariance, logVariance, 1e-5);
  }
});

test("Turnbull's curve of inspected units that enter late follows the truth", () => {
  const random = new Random(3);
  const lives = functionsOf(truth).sample({ count: 3000, seed: 3 });
  const seen = lives
    .map((life) => ({ life, entry: 200 * Math.floor(6 * random.uniform()) }))
    .filter(({ life, entry }) => life > entry);
  const rows = seen.map(({ life }): [number, number] => [200 * Math.floor(life / 200), 200 * Math.ceil(life / 200)]);
  const { steps } = empiricalSurvival({ ...spans(...rows), entry: seen.map(({ entry }) => entry) });
  for (const { time, value, lower, upper } of steps.slice(0, 9)) {
    expect(Math.abs(value - functionsOf(truth).survival(time))).toBeLessThan(upper - lower);
  }
});
