import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { lifetimes } from "../../src/analysis/lifetimes.js";
import { unavailability, unreliability } from "../../src/analysis/measures.js";
import { sweep } from "../../src/analysis/sweep/sweep.js";
import { runJob } from "../../src/core/job.js";
import { batchesOf, craft } from "../../src/execution/batches.js";
import { taskFor } from "../../src/execution/converge.js";
import { decode, encode } from "../../src/execution/encoding.js";
import { borrowThread, returnThread } from "../../src/execution/threads/pool.js";
import { Thread } from "../../src/execution/threads/thread.js";
import { compileModel } from "../../src/model/compile.js";
import { BatchRunner } from "../../src/simulation/batch.js";
import { choosePlan } from "../../src/simulation/planning/choose.js";
import { Pilot } from "../../src/simulation/planning/pilot.js";
import type { Plan } from "../../src/simulation/planning/plan.js";
import { PUMPS, SAMPLED, timeless } from "./models.js";

const perform = vi.spyOn(Thread.prototype, "perform");
afterEach(() => perform.mockClear());

const PLAN: Plan = { measure: "mttf", episode: { kind: "life" }, sampler: { name: "crude" } };

const itemsDoneByThreads = () =>
  perform.mock.settledResults.reduce(
    (sum, { type, value }) => sum + (type === "fulfilled" ? value.results.length : 0),
    0,
  );

/** On a busy machine a job could otherwise be over before its thread is up. */
async function warmUp(url = craft.url): Promise<void> {
  const thread = borrowThread();
  const shared = encode({ model: PUMPS, task: taskFor(PLAN, 1) });
  await thread.perform({ ...craft, url }, { shared, items: [], seconds: 0 });
  returnThread(thread);
}

describe("simulation on threads", () => {
  it("starts no thread for a job that is over before the clock has moved", async () => {
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    await unavailability(PUMPS, { method: "crude", seed: 1, threads: 8 }).finally(() => clock.mockRestore());
    expect(perform).not.toHaveBeenCalled();
  });

  it("gives the same estimate, bit for bit, on one thread and on two", async () => {
    const options = { method: "crude", precision: 0.015, seed: 7 } as const;
    const alone = await unavailability(PUMPS, { ...options, threads: 1 });
    expect(perform).not.toHaveBeenCalled();
    await warmUp();
    expect(timeless(await unavailability(PUMPS, { ...options, threads: 2 }))).toStrictEqual(timeless(alone));
    expect(itemsDoneByThreads()).toBeGreaterThan(0);
  });

  it.each(SAMPLED)("gives the same estimate with $method", async ({ model, ...options }) => {
    const alone = await unreliability(model, { ...options, threads: 1 });
    // Threads that have just served another sampler must not carry anything over.
    await warmUp();
    expect(timeless(await unreliability(model, { ...options, threads: 2 }))).toStrictEqual(timeless(alone));
    expect(itemsDoneByThreads()).toBeGreaterThan(0);
  });

  it("gives the same lifetimes in the same order", async () => {
    const options = { count: 60_000, horizon: 300, seed: 3 };
    const alone = await lifetimes(PUMPS, { ...options, threads: 1 });
    await warmUp();
    const shared = await lifetimes(PUMPS, { ...options, threads: 2 });
    expect(itemsDoneByThreads()).toBeGreaterThan(0);
    expect(encode(timeless(shared)) === encode(timeless(alone))).toBe(true);
  });

  it("gives the same rows of a sweep", async () => {
    const grid = { "pump.life.scale": [60, 80, 100, 120], "crews.count": [1, 2, 3] };
    const options = { grid, measure: ["mttf", "unavailability"], method: "crude", precision: 0.05, seed: 5 } as const;
    const alone = await sweep(PUMPS, { ...options, threads: 1 });
    await warmUp(new URL("../../src/analysis/sweep/question.ts", import.meta.url).href);
    expect(await sweep(PUMPS, { ...options, threads: 2 })).toStrictEqual(alone);
    expect(itemsDoneByThreads()).toBeGreaterThan(0);
  });

  it("ends an endless run of batches at the time limit", async () => {
    const seconds = await runJob("batches", { timeLimit: 0.2 }, async (job) => {
      for await (const _ of batchesOf(compileModel(PUMPS), taskFor(PLAN, 1), job, { threads: 2 }));
      return job.seconds;
    });
    expect(seconds).toBeGreaterThanOrEqual(0.2);
  });
});

describe("a batch", () => {
  it.each(SAMPLED)("of $method is the same whatever its runner did before", ({ model, method, time }) =>
    runJob("batches", {}, async (job) => {
      const compiled = compileModel(model);
      const request = { measure: "unreliability", method, precision: 0.05 } as const;
      const task = taskFor(
        (await choosePlan({ ...request, times: [time] }, new Pilot(compiled, 1, job, "pilot", Infinity))).plan,
        1,
      );
      const used = new BatchRunner(compiled, task);
      for (let index = 0; index < 4; index++) {
        expect(await used.run(index, job)).toStrictEqual(await new BatchRunner(compiled, task).run(index, job));
      }
    }),
  );
});

describe("the encoding of orders and results", () => {
  it("keeps every number", () => {
    const numbers = fc.oneof(fc.double(), fc.constantFrom(Infinity, -Infinity, Number.NaN, -0));
    const data = fc.record({ list: fc.array(numbers), upper: numbers, text: fc.constantFrom("Infinity", "$number") });
    fc.assert(
      fc.property(data, (value) => void expect(decode(encode(value))).toEqual(value)),
      { seed: 1 },
    );
  });
});
