import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { functionsOf, gamma, loglogistic, lognormal, mixture, normal, weibull } from "../../src/distributions/index.js";
import type { Distribution } from "../../src/distributions/types.js";
import {
  bLife,
  type Fit,
  fit,
  fitRepairs,
  futureFailures,
  type RepairFit,
  reliabilityAt,
} from "../../src/fit/index.js";
import { meanFailuresOf } from "../../src/fit/repairs/mean-failures.js";
import type { Interval } from "../../src/math/interval.js";
import { Random } from "../../src/math/random.js";
import { enterLate, observe, repairHistories, testHot } from "./samples.js";

const RUNS = 1000;
const LEAST_COVERAGE = 0.92;

/** Intervals, each with the truth that it should hold. */
type Claims = Record<string, [Interval, number]>;

function claimsOf(fitted: Fit | RepairFit, truth: Distribution, parameters: object = truth): Claims {
  const life = functionsOf(truth);
  const truths = parameters as Record<string, number>;
  return {
    ...Object.fromEntries(Object.entries(fitted.fits[0].intervals).map(([name, each]) => [name, [each, truths[name]]])),
    B10: [bLife(fitted, { percent: 10 }), life.quantile(0.1)],
    R: [reliabilityAt(fitted, { time: life.quantile(0.5) }), 0.5],
  };
}

const wearing = weibull({ shape: 2.5, scale: 1000 });
const complete = (truth: Distribution, family: Fit["selected"], parameters?: object) => (random: Random) =>
  claimsOf(fit(observe(truth, 30, "complete", random), { family }), truth, parameters);
const late = (truth: Fit["distribution"]) => (random: Random) =>
  claimsOf(fit(enterLate(truth, 30, random), { family: truth.family as "weibull" }), truth);
const hot =
  (truth: Fit["distribution"]) =>
  (random: Random): Claims => {
    const options = {
      family: truth.family as "weibull",
      stress: { celsius: "arrhenius" },
      at: { celsius: 40 },
    } as const;
    const fitted = fit(testHot(truth, [85, 105, 125], 14, 30 / 42, random), options);
    return { ...claimsOf(fitted, truth), energy: [fitted.fits[0].coefficientIntervals?.celsius as Interval, 0.7] };
  };
const repaired =
  (model: string, improvement: number, end: number) =>
  (random: Random): Claims => {
    const all = fitRepairs(repairHistories(2.5, improvement, 6, end, random));
    const own = all.fits.filter((each) => each.model === model);
    return claimsOf({ ...all, selected: own[0].model, fits: own }, wearing, { ...wearing, improvement });
  };
const weak = weibull({ shape: 1.5, scale: 100 });

const KINDS: Record<string, (random: Random) => Claims> = {
  "a log-logistic": complete(loglogistic({ shape: 3, scale: 10 }), "loglogistic"),
  "a normal": complete(normal({ mean: 100, sd: 12 }), "normal"),
  "a threshold": complete(weibull({ shape: 2.2, scale: 1000, threshold: 800 }), "weibull3"),
  "a mixture": complete(
    mixture({
      parts: [
        { weight: 0.35, distribution: weak },
        { weight: 0.65, distribution: weibull({ shape: 4, scale: 1000 }) },
      ],
    }),
    "weibullMixture",
    { weight1: 0.35, shape1: 1.5, scale1: 100, shape2: 4, scale2: 1000 },
  ),
  "a fixed shape": (random) => claimsOf(fit(observe(wearing, 60, "censored", random), { shape: 2.5 }), wearing),
  "a Weibull with late entry": late(wearing),
  "a gamma with late entry": late(gamma({ shape: 3, scale: 10 })),
  "an accelerated Weibull": hot(weibull({ shape: 2, scale: 5e4 })),
  "an accelerated lognormal": hot(lognormal({ mu: 11, sigma: 0.6 })),
  "a failure mode": (random) => {
    const [wear, shock] = [wearing, weibull({ shape: 1, scale: 1300 })].map(
      (life) => observe(life, 60, "complete", random).left,
    );
    const times = wear.map((time, i) => Math.min(time, shock[i]));
    const modes = times.map((time, i) => (time === wear[i] ? "wear" : "shock"));
    const fitted = fit({ left: times, right: times, counts: times.map(() => 1), modes }, { family: "weibull" });
    const [{ intervals }] = fitted.modes?.[1].fits ?? [];
    return {
      shape: [intervals.shape, 2.5],
      scale: [intervals.scale, 1000],
      B10: [bLife(fitted, { percent: 10, mode: "wear" }), functionsOf(wearing).quantile(0.1)],
    };
  },
  "minimal repair": repaired("minimal", 0, 1900),
  "imperfect repair": repaired("imperfect", 0.6, 2600),
  "the mean failures": (random) => {
    const units = repairHistories(2.5, 0, 12, 1450, random).units.map((unit) => ({ ...unit, name: "" }));
    const meanFailures = meanFailuresOf(units, 0.95);
    return { atEnd: [meanFailures[meanFailures.length - 1], 1.45 ** 2.5] };
  },
};

test.each(Object.keys(KINDS))(
  "95%% intervals for %s cover at least 92%% at about 30 failures",
  (kind) => {
    const random = new Random(1, kind);
    const covered: Record<string, number> = {};
    let fitted = 0;
    for (let run = 0; run < RUNS; run++) {
      try {
        for (const [name, [{ lower, upper }, truth]] of Object.entries(KINDS[kind](random))) {
          covered[name] = (covered[name] ?? 0) + Number(lower <= truth && truth <= upper);
        }
        fitted++;
      } catch (error) {
        // A small sample may have no interior maximum, and then no interval is claimed.
        if (!(error instanceof InputError && /cannot be fitted/.test(error.message))) throw error;
      }
    }
    expect(fitted).toBeGreaterThan(0.85 * RUNS);
    for (const [name, count] of Object.entries(covered))
      expect(count / fitted, name).toBeGreaterThanOrEqual(LEAST_COVERAGE);
  },
  600_000,
);

test("the forecast's interval holds the failures that then come", () => {
  const random = new Random(1, "forecast");
  const runs = 100;
  let covered = 0;
  for (let run = 0; run < runs; run++) {
    const { units } = repairHistories(2.5, 0.6, 6, 3300, random);
    const past = units.map(({ failures }) => ({ failures: failures.filter((time) => time <= 2600), end: 2600 }));
    const later = units.flatMap(({ failures }) => failures).filter((time) => time > 2600).length;
    const { lower, upper } = futureFailures(fitRepairs({ units: past }), { time: 700, model: "imperfect" });
    if (lower <= later && later <= upper) covered++;
  }
  expect(covered / runs).toBeGreaterThan(0.95 - 3 * Math.sqrt((0.95 * 0.05) / runs));
}, 600_000);
