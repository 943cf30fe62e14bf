import { expect, test } from "vitest";
import { functionsOf, weibull } from "../../src/distributions/index.js";
import { fit } from "../../src/fit/index.js";
import { maximise } from "../../src/math/maximise.js";
import { Random } from "../../src/math/random.js";
import { plainLogLikelihood, spans } from "./samples.js";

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
