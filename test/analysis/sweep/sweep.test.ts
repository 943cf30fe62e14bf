import { describe, expect, it } from "vitest";
import { unavailability } from "../../../src/analysis/measures.js";
import { describeProgress } from "../../../src/analysis/sweep/describe.js";
import { type SweepOptions, spaced, sweep } from "../../../src/analysis/sweep/index.js";
import { InputError } from "../../../src/core/errors.js";
import { summaryOf } from "../../../src/display/displayable.js";
import { markovChain } from "../../../src/exact/markov/written.js";
import type { Model } from "../../../src/model/types.js";
import { heatMap, linePlot } from "../../../src/plot/index.js";
import { PUMPS, pairWith } from "../../execution/models.js";

const QUICK = { measure: "unavailability", method: "crude", precision: 0.1, seed: 1, threads: 1 } as const;

describe("a sweep", () => {
  it("has a row for each point and measure, in order, with the values of the closed forms", async () => {
    const rows = await sweep(({ rate, mend }) => pairWith(rate, mend), {
      grid: { rate: [1e-6, 1e-2], mend: [0.5, 2] },
      measure: ["unavailability", "mttf"],
      threads: 1,
    });
    expect(rows.map(({ rate, mend, measure }) => `${rate} ${mend} ${measure}`).slice(0, 3)).toEqual([
      "0.000001 0.5 unavailability",
      "0.000001 0.5 mttf",
      "0.000001 2 unavailability",
    ]);
    expect(rows).toHaveLength(8);
    for (const { rate, mend, measure, value, ...rest } of rows) {
      const truth = measure === "mttf" ? (3 * rate + mend) / (2 * rate ** 2) : (rate / (rate + mend)) ** 2;
      expect(value / truth).toBeCloseTo(1, 8);
      expect(rest).toMatchObject({ lower: value, method: "exact", converged: true, seed: null, error: null });
    }
  });

  it("crosses listed points with a grid, and takes an async function and a Markov chain", async () => {
    const chainAt = async ({ rate, factor }: { rate: number; factor: number }) =>
      markovChain({ states: ["a", "b"], down: ["b"], transitions: [{ from: "a", to: "b", rate: rate * factor }] });
    const rows = await sweep(chainAt, {
      points: [{ rate: 1 }, { rate: 4 }],
      grid: { factor: [1, 2] },
      measure: "mttf",
    });
    expect(rows.map(({ value }) => value)).toEqual([1, 0.5, 0.25, 0.125].map((value) => expect.closeTo(value, 12)));
  });

  it("takes a time from the options, from a measure or from a parameter", async () => {
    const downAt = (time: number) => expect.closeTo(((0.1 / 1.1) * -Math.expm1(-1.1 * time)) ** 2, 10);
    const varied = await sweep(pairWith(0.1), { grid: { time: [1, 2] }, measure: "unavailability" });
    expect(varied.map(({ value }) => value)).toEqual([downAt(1), downAt(2)]);
    const measure = ["unavailability", { measure: "unavailability", time: 3 }, "mttf"] as const;
    const given = await sweep(pairWith(0.1), { points: [{}], measure, time: 1 });
    expect(given.map(({ time }) => time)).toEqual([1, 3, null]);
    expect(given.slice(0, 2).map(({ value }) => value)).toEqual([downAt(1), downAt(3)]);
  });

  it("fits the lifetime distribution at each point", async () => {
    // The first failure of four like Weibull units is Weibull with the same shape.
    const seriesOf = ({ shape }: { shape: number }): Model => ({
      format: 1,
      components: [{ name: "link", count: 4, life: { family: "weibull", shape, scale: 100 } }],
      failsWhen: { gate: "or", of: ["link"] },
    });
    const rows = await sweep(seriesOf, { grid: { shape: [0.5, 2] }, measure: "fit", seed: 1, threads: 1 });
    const means = [(100 / 16) * 2, ((100 / 2) * Math.sqrt(Math.PI)) / 2];
    for (const [i, row] of rows.entries()) {
      const standardError = (0.78 * row.shape) / Math.sqrt(Number(row["fit.count"]));
      expect(row["fit.family"]).toBe("weibull");
      expect(Math.abs(Number(row["fit.shape"]) - row.shape)).toBeLessThan(4 * standardError);
      expect(Math.abs(row.value - means[i])).toBeLessThan(row.upper - row.lower);
      expect(row.method).toBe("crude");
    }
  });

  it("fits the lifetime of a reliable system from its hazard, and names the sampler", async () => {
    const grid = { rate: [1e-6, 1e-7] };
    const rows = await sweep(({ rate }) => pairWith(rate, 1), { grid, measure: "fit", seed: 1, threads: 1 });
    for (const row of rows) {
      const mean = (3 * row.rate + 1) / (2 * row.rate ** 2);
      expect(row).toMatchObject({ method: "guided", converged: true });
      // The lifetime is all but exponential, whichever family is selected.
      expect(Math.abs(Number(row["fit.shape"] ?? 1) - 1)).toBeLessThan(5 / Math.sqrt(Number(row["fit.count"])));
      expect(row.warning).toMatch(/estimated hazard/);
      expect(Math.abs(row.value - mean)).toBeLessThan(row.upper - row.lower);
      expect(row.upper / row.lower).toBeLessThan(1.2);
    }
  });

  it("gives each row a seed that repeats it alone", async () => {
    const [, row] = await sweep(PUMPS, { ...QUICK, grid: { "crews.count": [1, 2] } });
    const options = { method: "crude", precision: 0.1, seed: row.seed as number } as const;
    const { value, lower, upper, events } = await unavailability({ ...PUMPS, crews: { count: 2 } }, options);
    expect(row).toMatchObject({ value, lower, upper, events });
  });

  it("keeps a point's result when the grid around it changes", async () => {
    const small = await sweep(PUMPS, { ...QUICK, grid: { "crews.count": [2], "failsWhen.k": [2] } });
    const large = await sweep(PUMPS, { ...QUICK, grid: { "failsWhen.k": [1, 2], "crews.count": [1, 2] } });
    expect(large[3]).toEqual(small[0]);
  });

  it("gives points independent random numbers, or common ones when asked", async () => {
    const options = { ...QUICK, grid: { copy: [1, 2, 3] } };
    const valuesOf = async (extra: object) =>
      new Set((await sweep(() => PUMPS, { ...options, ...extra })).map(({ value }) => value));
    expect((await valuesOf({})).size).toBe(3);
    expect((await valuesOf({ commonRandomNumbers: true })).size).toBe(1);
  });

  it("turns a point that fails into a row with its error, and goes on", async () => {
    const models: Record<string, () => unknown> = {
      throws: () => JSON.parse("{"),
      faulty: () => pairWith(-1),
      uncalled: () => ({ ...PUMPS, components: [{ ...PUMPS.components[0], repair: () => {} }] }),
      unsolvable: () => PUMPS,
      fine: () => pairWith(1),
    };
    const grid = { kind: Object.keys(models) };
    const rows = await sweep(({ kind }) => models[kind]() as Model, { grid, measure: "mttf", method: "exact" });
    expect(rows.map(({ error }) => error)).toEqual([
      expect.stringMatching(/^SyntaxError/),
      "components[0].life.rate must be positive, got -1",
      expect.stringContaining("components[0].repair"),
      expect.stringContaining("cannot be solved exactly"),
      null,
    ]);
    expect(rows[0]).toMatchObject({ value: Number.NaN, converged: false, method: null });
    expect(summaryOf(rows)).toContain('"error" is filled in 4 of 5 rows');
  });

  it("says so in the row when a point does not converge", async () => {
    const [row] = await sweep(() => PUMPS, { ...QUICK, points: [{}], precision: 1e-4, maxEvents: 1e5 });
    expect(row).toMatchObject({ converged: false, error: null, warning: expect.stringContaining("maxEvents") });
  });

  it("returns what it has at the time limit", async () => {
    const measure = ["mttf", { measure: "mttf", method: "crude", precision: 1e-5, maxEvents: 1e12 }] as const;
    const rows = await sweep(pairWith(0.1), { points: [{}], measure, timeLimit: 1.5, threads: 1 });
    expect(rows.map(({ error }) => error)).toEqual([null, "the time limit came before this row was found"]);
  });

  it("reports progress during a long point, and stops in it when aborted", async () => {
    const controller = new AbortController();
    const running = sweep(() => PUMPS, {
      ...QUICK,
      points: [{}],
      precision: 1e-5,
      signal: controller.signal,
      onProgress: ({ label, detail }) => controller.abort(new Error(`${label} ${detail}`)),
    });
    await expect(running).rejects.toThrow("sweep 0 of 1");
  });

  it("tells the time left", () => {
    expect(describeProgress(10, 40, 2)).toEqual({ fraction: 0.25, detail: "10 of 40, about 60 s left" });
    expect(describeProgress(10, 40, 300).detail).toBe("10 of 40, about 2.5 h left");
  });

  it("gives rows that the plots take as they are", async () => {
    const grid = { "pump.life.rate": spaced(1e-4, 1e-1, { count: 4, scale: "log" }), "pump.repair.rate": [-1, 1, 2] };
    const rows = await sweep(pairWith(1), { grid, measure: ["unavailability", "mttf"] });
    const lines = await linePlot(rows, { x: "pump.life.rate", series: "pump.repair.rate" }).toSVG();
    expect(lines).toContain("Left out for want of a value: 8 rows");
    expect(await heatMap(rows, { x: "pump.life.rate", y: "pump.repair.rate" }).toSVG()).toContain("MTTF");
  });

  it.each<[object, string]>([
    [{ grid: undefined }, "sweep needs a grid or points"],
    [{ grid: { a: [] } }, "grid.a must be a list of at least one value"],
    [{ grid: [1] }, "grid must be an object"],
    [{ points: [1] }, "points[0] must be an object"],
    [{ points: [{ a: 1 }] }, '"a" is a parameter of both'],
    [{ grid: { value: [1] } }, 'cannot be called "value"'],
    [{ grid: { a: Array(1001).fill(0), b: Array(1000).fill(0) } }, "the limit is 1000000"],
    [{ measure: "uptime" }, "measure must be one of"],
    [{ measure: [] }, "at least one measure"],
    [{ measure: { measure: "mttf", seed: 1 } }, 'the measure mttf has no option "seed"'],
    [{ measure: { measure: "mttf", precision: 2 } }, "precision must be above 0 and below 1"],
    [{ method: "guess" }, "method must be one of"],
    [{ time: 5 }, "the sweep measures neither"],
    [{ measure: "unreliability", time: 5, grid: { time: [1] } }, "both as a parameter and as an option"],
    [{ commonRandomNumbers: "yes" }, "must be true or false"],
    [{ resume: true }, 'sweep has no option "resume"'],
  ])("refuses faulty options before any work (%#)", async (options, message) => {
    let calls = 0;
    const error = await sweep(() => pairWith(++calls), {
      grid: { a: [1] },
      measure: "mttf",
      ...options,
    } as SweepOptions).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
    expect(calls).toBe(0);
  });
});

describe("spaced values", () => {
  it("are round where they should be", () => {
    expect(spaced(0, 1, { count: 11 })).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
    expect(spaced(1e-9, 1e-6, { count: 4, scale: "log" })).toEqual([1e-9, 1e-8, 1e-7, 1e-6]);
    expect(() => spaced(0, 1, { count: 3, scale: "log" })).toThrow("the ends of a log scale must be positive");
  });
});
