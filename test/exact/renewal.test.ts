import { expect, test } from "vitest";
import { runJob } from "../../src/core/job.js";
import { lawOf } from "../../src/distributions/law.js";
import { solveIndependent } from "../../src/exact/independent.js";
import { solveChain } from "../../src/exact/markov/solve-written.js";
import { integrate } from "../../src/math/quadrature.js";
import { compileModel } from "../../src/model/compile.js";
import { expectClose, measured, numberedChain, rate } from "./markov/support.js";

const gamma = (shape, scale) => ({ family: "gamma", shape, scale });
const weibull = (shape, scale) => ({ family: "weibull", shape, scale });
const fixed = (value) => ({ family: "fixed", value });

function solve(unit, times, more = {}) {
  const model = { format: 1, components: [{ name: "unit", ...unit }], failsWhen: { gate: "and", of: ["unit"] } };
  return runJob("test", {}, (job) =>
    solveIndependent(compileModel(model), { measure: "unavailability", times, onlyIfQuick: false, job, ...more }),
  );
}

test("lives and repairs in stages agree with their Markov chain, from the far tail to the long run", async () => {
  const ring = numberedChain(
    5,
    [3, 4],
    [
      [0, 1, 1e-3],
      [1, 2, 1e-3],
      [2, 3, 1e-3],
      [3, 4, 0.25],
      [4, 0, 0.25],
    ],
  );
  const times = [1e-3, 5, 900, 3000, 7000, 1e9];
  const { values } = await solve({ life: gamma(3, 1000), repair: gamma(2, 4) }, times);
  expectClose(values, await Promise.all(times.map((time) => measured(ring, "unavailability", time))), 1e-8);
  expect(values[0]).toBeLessThan(1e-18);
});

test("densities that are infinite at 0 agree with a series of gamma distributions", async () => {
  const cdf = (shape) => lawOf(gamma(shape, 1)).cdf(2);
  let down = 0;
  for (let n = 0; n < 40; n++) down += cdf(1.3 * n + 0.7) - cdf(1.3 * (n + 1));
  expectClose((await solve({ life: gamma(0.7, 1), repair: gamma(0.6, 1) }, [2])).values, [down], 1e-8);
});

test("a fixed repair agrees with Poisson's series, and a unit that is nearly always down keeps its digits", async () => {
  const up = (failure, time) => {
    let sum = 0;
    for (let n = 0, factorial = 1; n < time; factorial *= ++n) {
      sum += (Math.exp(-failure * (time - n)) * (failure * (time - n)) ** n) / factorial;
    }
    return sum;
  };
  const times = [0.5, 1.2, 2.1, 7.3];
  expectClose(
    (await solve({ life: rate(0.4), repair: fixed(1) }, times)).values,
    times.map((time) => 1 - up(0.4, time)),
    1e-8,
  );
  expectClose(
    (await solve({ life: rate(60), repair: fixed(1) }, [0.9, 3.1])).complements,
    [up(60, 0.9), up(60, 3.1)],
    1e-7,
  );
});

test("age shortens only the first life", async () => {
  // A gamma life of this age is in its first stage with chance 1 / 3.
  const ring = numberedChain(
    3,
    [2],
    [
      [0, 1, 1],
      [1, 2, 1],
      [2, 0, 5],
    ],
  );
  const expected = await measured({ ...ring, initial: { 0: 1 / 3, 1: 2 / 3 } }, "unavailability", 2.5);
  expectClose((await solve({ life: gamma(2, 1), repair: rate(5), age: 2 }, [2.5])).values, [expected], 1e-8);
});

test("a narrow part of a mixture is not overlooked", async () => {
  const parts = [
    { weight: 0.02, distribution: { family: "normal", mean: 0.0437, sd: 1e-6 } },
    { weight: 0.98, distribution: { family: "normal", mean: 9, sd: 0.5 } },
  ];
  const { values } = await solve({ life: { family: "mixture", parts }, repair: rate(100) }, [0.08]);
  expectClose(values, [0.02 * Math.exp(-100 * (0.08 - 0.0437))], 1e-7);
});

test("a fixed life is followed by its repair", async () => {
  const { values } = await solve({ life: fixed(10), repair: rate(1) }, [9, 11, 22]);
  expectClose(values, [0, Math.exp(-1), Math.exp(-12) + 2 * Math.exp(-2)], 1e-8);
});

test("the mean over time is the integral of the chances", async () => {
  const unit = { life: weibull(2.5, 100), repair: fixed(5) };
  const law = lawOf(unit.life);
  const downTime = integrate((time) => law.cdf(time) - law.cdf(Math.max(0, time - 5)), 0, 5.01, { breaks: [5] }).value;
  expectClose((await solve(unit, [5.01], { average: true })).values, [downTime / 5.01], 1e-7);
  const exact = (1 / 1001) * (1 + Math.expm1(-0.1001 * 1e5) / (0.1001 * 1e5));
  expectClose((await solve({ life: rate(1e-4), repair: rate(0.1) }, [1e5], { average: true })).values, [exact], 1e-9);
});

test("a written chain gives its mean over time, and a tiny chance of being up", async () => {
  const unit = numberedChain(
    2,
    [1],
    [
      [0, 1, 1],
      [1, 0, 3],
    ],
  );
  const ask = (question) => runJob("test", {}, (job) => solveChain(unit, { ...question, onlyIfQuick: false, job }));
  expectClose(
    (await ask({ measure: "unavailability", times: [2], average: true })).values,
    [(1 + Math.expm1(-8) / 8) / 4],
    1e-9,
  );
  expectClose((await ask({ measure: "unreliability", times: [60] })).complements, [Math.exp(-60)], 1e-9);
});

test("a chance in a trough between cycles is refused rather than guessed", async () => {
  await expect(
    solve({ life: { family: "lognormal", mu: 0, sigma: 0.02 }, repair: fixed(0.01) }, [2.5]),
  ).rejects.toThrow("cannot be solved accurately");
});
