import { describe, expect, it } from "vitest";
import { summaryOf } from "../../src/display/displayable.js";
import * as meantime from "../../src/index.js";
import { duplicate, pipeline, threeInParallel } from "../simulation/models.js";
import { deviations } from "../simulation/random-models.js";

const {
  and,
  curve,
  exponential,
  failureModes,
  fixed,
  lifetimes,
  mtbf,
  mttf,
  or,
  system,
  unavailability,
  unreliability,
  weibull,
} = meantime;
const pair = duplicate(1, exponential({ rate: 5 }));
const sturdy = duplicate(1e-9, fixed({ value: 1 }));
const withoutTime = ({ seconds, ...rest }) => rest;

describe("the choice of method", () => {
  it("is exact where that is quick", async () => {
    expect(await mttf(pair)).toMatchObject({
      value: expect.closeTo(7, 10),
      method: "exact",
      converged: true,
      seed: null,
      events: 0,
    });
  });

  it("simulates otherwise, and says what was in the way", async () => {
    const { method, reason, whyNotExact } = await unreliability(pipeline(), { time: 1, seed: 1 });
    expect(method).toBe("guided");
    expect(`${reason}; ${whyNotExact}`).toMatch(/rare.*lognormal/);
  });

  it("is crude when failures are common", async () => {
    expect((await unreliability(pair, { time: 5, method: "simulation", seed: 1 })).method).toBe("crude");
  });

  it.each([
    [() => mttf(pipeline(), { method: "exact" }), /lognormal.*"simulation" applies/],
    [() => mtbf(pair, { method: "forcing" }), /only unreliability.*"simulation" applies/],
    [() => mttf(threeInParallel(2, 1, 1), { method: "restart" }), /cannot here because.*"crude" applies/],
    [() => mtbf(threeInParallel(2, 1, 0.5), { method: "crude" }), /imperfect repair makes unit older without end/],
  ])("refuses a method that does not apply, and names one that does (%#)", async (call, message) => {
    await expect(call()).rejects.toThrow(message);
    await expect(call()).rejects.toBeInstanceOf(meantime.MethodError);
  });
});

describe("options", () => {
  it.each([
    [{}, "unreliability needs a time"],
    [{ time: -1 }, "time must be zero or more, got -1"],
    [{ time: Number.NaN }, "time must be a finite number, got NaN"],
    [{ time: 1, precision: 5 }, "precision must be above 0 and below 1, got 5"],
    [{ time: 1, seed: 1.5 }, "seed must be a whole number"],
    [{ time: 1, precison: 0.1 }, 'unreliability has no option "precison"'],
    [{ time: 1, method: "magic" }, "method must be one of auto, exact"],
    [{ time: 1, biasFraction: 0.6 }, 'biasFraction is an option of the method "biasing"'],
  ])("%o are refused", async (options, message) => {
    await expect(unreliability(pair, options)).rejects.toThrow(message);
  });

  it("give the same bits for one seed, and report the seed that was drawn", async () => {
    const first = await unavailability(pipeline(), { precision: 0.2 });
    expect(withoutTime(await unavailability(pipeline(), { precision: 0.2, seed: first.seed }))).toEqual(
      withoutTime(first),
    );
    expect((await unavailability(pipeline(), { precision: 0.2, seed: first.seed + 1 })).value).not.toBe(first.value);
  });
});

describe("a run that cannot finish", () => {
  it("gives an upper bound when no failure is seen, never 0 ± 0", async () => {
    const result = await unreliability(sturdy, { time: 1, method: "crude", maxEvents: 1e5, seed: 1 });
    expect(result).toMatchObject({ value: 0, lower: 0, converged: false });
    expect(result.upper * result.diagnostics.replications).toBeCloseTo(Math.log(20), 3);
    expect(summaryOf(result)).toMatch(/no failure seen[\s\S]*"simulation"/);
  });

  it("returns what it has when its time is up", async () => {
    const result = await mttf(pair, { method: "crude", precision: 1e-6, timeLimit: 0.5, seed: 1 });
    expect(result.converged).toBe(false);
    expect(result.warnings[0]).toMatch(/time limit/);
    expect(result.upper).toBeGreaterThan(result.lower);
  });

  it("reports progress, and stops when it is aborted", async () => {
    const controller = new AbortController();
    const onProgress = ({ detail }) => controller.abort(new Error(`stopped at ${detail}`));
    const run = mttf(pair, { method: "crude", precision: 1e-6, timeLimit: 100, signal: controller.signal, onProgress });
    await expect(run).rejects.toThrow(/stopped at [67].*±/);
  });

  it("says what to do about a system that may never fail", async () => {
    const improving = threeInParallel(0.5, 0.5, 0);
    await expect(lifetimes(improving, { seed: 1, maxEvents: 1e7 })).rejects.toThrow(/may never fail.*Give a horizon/);
    await expect(mttf(improving, { seed: 1, maxEvents: 1e7 })).rejects.toThrow(
      /may never fail.*unreliability at a time/,
    );
    const { failed, times } = await lifetimes(improving, { seed: 1, horizon: 100 });
    expect(failed.filter(Boolean).length).toBeLessThan(300);
    expect(times.every((time, i) => (failed[i] ? time < 100 : time === 100))).toBe(true);
  });

  it("says so at once when nothing more can happen", async () => {
    const components = [
      { name: "a", probability: 0.5 },
      { name: "b", life: exponential({ rate: 1 }) },
    ];
    await expect(lifetimes(system({ components, failsWhen: and(["a", "b"]) }), { seed: 1 })).rejects.toThrow(
      /nothing more could happen/,
    );
  });
});

describe("lifetimes", () => {
  it("follow the exact distribution of Baek's example 1", async () => {
    const unit = { count: 2, life: exponential({ rate: 1 }), repair: exponential({ rate: 10 }) };
    const model = system({
      components: [
        { name: "a", ...unit },
        { name: "b", ...unit },
      ],
      failsWhen: or([and(["a"]), and(["b"])]),
    });
    const [a, b] = [(13 - Math.sqrt(161)) / 2, (13 + Math.sqrt(161)) / 2];
    const cdf = (t) => 1 - ((b * Math.exp(-a * t) - a * Math.exp(-b * t)) / (b - a)) ** 2;
    const { times } = await lifetimes(model, { count: 20_000, seed: 1 });
    const gaps = times.toSorted((x, y) => x - y).map((time, i) => Math.abs(cdf(time) - (i + 0.5) / times.length));
    // Kolmogorov's statistic passes 1.95 / √n once in a thousand samples.
    expect(Math.max(...gaps)).toBeLessThan(1.95 / Math.sqrt(times.length));
  });

  it("for a smaller count are the first of those for a larger one", async () => {
    const [few, many] = await Promise.all([10, 9000].map((count) => lifetimes(pair, { count, seed: 4 })));
    expect(many.times.slice(0, 10)).toEqual(few.times);
  });

  it("follow fixed lives, warm spares and switch-over to the letter", async () => {
    const standby = {
      name: "unit",
      count: 2,
      active: 1,
      dormancy: 0.25,
      life: fixed({ value: 8 }),
      switchover: fixed({ value: 1 }),
    };
    const once = async (failsWhen) =>
      (await lifetimes(system({ components: [standby], failsWhen }), { count: 1 })).times[0];
    // The spare counts as down from the first failure on, while it is switched in.
    expect(await once(and(["unit"]))).toBe(8);
    // It is up again once it has been switched in.
    expect(await once(and([meantime.not("unit[2]"), "unit[1]"]))).toBe(9);
    // With no switch-over it has aged by a quarter of 8 when it starts work, and so has 6 left.
    const alone = system({ components: [{ ...standby, switchover: undefined }], failsWhen: and(["unit"]) });
    expect((await lifetimes(alone, { count: 1 })).times).toEqual([14]);
  });
});

describe("curves", () => {
  const rare = duplicate(1e-5, exponential({ rate: 1 }));
  const times = [0, 0.01, 1, 30, 1000];

  it.each([
    ["unreliability", "simulation", rare],
    ["unavailability", "simulation", rare],
    ["unreliability", "biasing", duplicate(1e-4, exponential({ rate: 1e-3 }))],
    ["unreliability", "crude", pair],
    ["unavailability", "crude", pair],
  ])("of %s by %s hold the exact curve in their band", async (measure, method, model) => {
    const at = method === "simulation" ? times : method === "biasing" ? [0, 300, 1000] : [0, 0.5, 1, 4];
    const exact = await curve(model, { measure, times: at });
    const { points, converged } = await curve(model, { measure, times: at, method, seed: 1 });
    expect(converged).toBe(true);
    expect(points[0]).toEqual({ time: 0, value: 0, lower: 0, upper: 0 });
    for (let i = 1; i < at.length; i++) {
      expect(Math.abs(deviations(points[i], exact.points[i].value))).toBeLessThan(4);
      expect(points[i].upper / points[i].lower).toBeLessThan(1.6);
    }
  });

  it("say when early points rest on few failures", async () => {
    const { warnings } = await curve(pair, { times: [1e-4, 5], method: "crude", seed: 1 });
    expect(warnings).toEqual([expect.stringMatching(/1 of the points, up to time 1.*e-4, rest on few failures/)]);
  });

  it("refuse times out of order", async () => {
    await expect(curve(pair, { times: [1, 3, 2] })).rejects.toThrow(
      "times[2] must be later than the time before it, 3, got 2",
    );
  });
});

describe("failure modes", () => {
  it("split the unreliability among cut sets and uncovered faults", async () => {
    const model = system({
      components: [
        { name: "pump", count: 2, life: exponential({ rate: 1e-5 }), coverage: 1 - 2e-5 },
        { name: "valve", life: weibull({ shape: 2, scale: 1e5 }) },
      ],
      failsWhen: or([and(["pump"]), "valve"]),
    });
    const { modes, value } = await failureModes(model, { time: 1, seed: 1, precision: 0.03 });
    const truths = {
      "cut set pump[1],pump[2]": 1e-10,
      "cut set valve": 1e-10,
      "uncovered pump[1]": 2e-10,
      "uncovered pump[2]": 2e-10,
    };
    expect(modes.map(({ cause, units }) => `${cause} ${units}`).sort()).toEqual(Object.keys(truths));
    for (const mode of modes) expect(Math.abs(deviations(mode, truths[`${mode.cause} ${mode.units}`]))).toBeLessThan(4);
    expect(modes.reduce((sum, mode) => sum + mode.value, 0) / value).toBeCloseTo(1, 9);
    // Failure biasing all but never fails the valve, and must say so.
    const { warnings } = await failureModes(model, { time: 1, method: "biasing", seed: 1 });
    expect(warnings.join()).toMatch(/very unequal rates/);
  });
});
