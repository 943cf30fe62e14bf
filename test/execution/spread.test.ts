import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { LimitError } from "../../src/core/errors.js";
import { type JobOptions, runJob } from "../../src/core/job.js";
import { spread } from "../../src/execution/spread.js";
import { craft, type Nap } from "./nap-craft.js";

type Result = { index: number; threadId: number };
const HERE = -1;
const NOWHERE = -2;

interface Trial extends JobOptions {
  threads?: number;
  keepsOrder?: boolean;
  /** Undefined ends the work. */
  napAt(index: number, results: Result[]): Omit<Nap, "index"> | undefined;
  isEnough?(results: Result[]): boolean;
  resultOfCrash?(): Result;
}

function run({ threads = 3, keepsOrder = true, napAt, isEnough, resultOfCrash, ...options }: Trial): Promise<Result[]> {
  const results: Result[] = [];
  function* naps(): Generator<Nap> {
    for (let index = 0, nap = napAt(0, results); nap; nap = napAt(++index, results)) yield { index, ...nap };
  }
  const doHere = async ({ index }: Nap) => sleep(2, { index, threadId: HERE });
  return runJob("naps", options, async (job) => {
    const work = {
      craft,
      shared: () => "",
      pieces: naps(),
      itemOf: (nap: Nap) => nap,
      doHere,
      keepsOrder,
      resultOfCrash,
    };
    for await (const [nap, result] of spread(work, job, { threads })) {
      if (result.threadId !== NOWHERE) expect(result.index).toBe(nap.index);
      results.push({ ...result, index: nap.index });
      if (isEnough?.(results)) break;
    }
    return results;
  });
}

const placesOf = (results: Result[]) => new Set(results.map(({ threadId }) => threadId));
const countingUp = (length: number) => Array.from({ length }, (_, index) => index);
const fromThreads = (results: Result[]) => results.filter(({ threadId }) => threadId !== HERE).length;
/** Mostly instant, so that orders grow long, and now and then slow, so that they come back unfinished. */
const uneven = (index: number) => ({ milliseconds: index % 97 === 0 ? 80 : 0 });

describe("spreading work", () => {
  it("yields every result once and in order, from the calling thread and the others", async () => {
    const isEnough = (results: Result[]) => placesOf(results).size === 3 && fromThreads(results) > 600;
    const results = await run({ napAt: uneven, isEnough });
    expect(results.map(({ index }) => index)).toEqual(countingUp(results.length));
    expect(placesOf(results).size).toBe(3);
  });

  it("yields every result of finite work once, as they are finished", async () => {
    let count = 0;
    const results = await run({
      keepsOrder: false,
      napAt(index, results) {
        count = index;
        return fromThreads(results) > 600 ? undefined : uneven(index);
      },
    });
    const indices = results.map(({ index }) => index);
    expect(indices).not.toEqual(countingUp(count));
    expect(indices.toSorted((a, b) => a - b)).toEqual(countingUp(count));
  });

  it("leaves idle threads alone when it is given one thread", async () => {
    const results = await run({ threads: 1, napAt: (index) => (index < 150 ? { milliseconds: 0 } : undefined) });
    expect([...placesOf(results)]).toEqual([HERE]);
  });

  it("shares one pool between jobs that run at once", async () => {
    const trial = { threads: 2, napAt: (index: number) => (index < 200 ? { milliseconds: 1 } : undefined) };
    const results = await Promise.all([run(trial), run(trial), run(trial)]);
    const sizes = results.map((each) => placesOf(each).size);
    expect(results.map((each) => each.length)).toEqual([200, 200, 200]);
    expect(Math.max(...sizes)).toBe(2);
  });

  it.each(["an abort", "the time limit"])("tells a thread in the middle of an item to stop at %s", async (cause) => {
    const state = new Int32Array(new SharedArrayBuffer(4));
    const controller = new AbortController();
    let furthest = 0;
    const running = run({
      threads: 2,
      ...(cause === "an abort" ? { signal: controller.signal } : { timeLimit: 2 }),
      napAt(index) {
        furthest = index;
        return { milliseconds: 1e6, state };
      },
    });
    await vi.waitUntil(() => Atomics.load(state, 0) > 0, { timeout: 60_000 });
    controller.abort(new Error("enough"));
    if (cause === "an abort") await expect(running).rejects.toThrow("enough");
    // The calling thread did not run far ahead of the missing result either.
    else expect((await running).length).toBeGreaterThan(furthest - 20);
    await vi.waitUntil(() => Atomics.load(state, 0) === 2, { timeout: 60_000 });
  });

  it("throws a thread's error as the class that it was", async () => {
    const error = await run({ napAt: () => ({ milliseconds: 0, fault: "throw" }) }).catch((error) => error);
    expect(error).toEqual(new LimitError("too sleepy"));
    expect(error).toBeInstanceOf(LimitError);
  });

  it("blames a crash on the one piece that causes it, where the work allows, and does the rest", async () => {
    const isFatal = (index: number) => index % 50 === 49;
    const results = await run({
      threads: 2,
      napAt: (index) => ({ milliseconds: 0, fault: isFatal(index) ? "exit" : undefined }),
      resultOfCrash: () => ({ index: -1, threadId: NOWHERE }),
      isEnough: (results) => results.at(-1)?.threadId === NOWHERE,
    });
    expect(results.map(({ index }) => index)).toEqual(countingUp(results.length));
    expect(isFatal(results.length - 1)).toBe(true);
  });

  it("fails rather than waits when a thread dies, and the next job gets a new one", async () => {
    const dying = run({ threads: 2, napAt: () => ({ milliseconds: 0, fault: "exit" }) });
    await expect(dying).rejects.toThrow("a thread ended before its work was done");
    const results = await run({ threads: 2, napAt: uneven, isEnough: (results) => fromThreads(results) > 0 });
    expect(placesOf(results).size).toBe(2);
  });
});
