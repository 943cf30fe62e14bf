import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Store } from "../../../src/analysis/sweep/store.js";
import { recordedSweep } from "../../../src/analysis/sweep/sweep.js";
import { InputError } from "../../../src/core/errors.js";
import { summaryOf } from "../../../src/display/displayable.js";
import { PUMPS, pairWith } from "../../execution/models.js";
import { damaged, scratchFolder } from "../../formats/helpers.js";

const { folder, save } = scratchFolder();
const FROZEN = readFileSync(new URL("fixtures/version-1.store", import.meta.url), "utf8");

const OPTIONS = { grid: { "crews.count": [1, 2, 3] }, measure: "mttf", method: "crude", threads: 1 } as const;
const run = (name: string, options: object = {}, model = PUMPS) =>
  recordedSweep(model, { ...OPTIONS, store: join(folder, name), ...options });
const textOf = (name: string) => readFileSync(join(folder, name), "utf8");

async function opened(content: string | Buffer): Promise<Store> {
  const store = await Store.open(save("opened", content), 99);
  await store.close();
  return store;
}

describe("resuming from a store", () => {
  it("repeats a call that has no seed, computing and adding nothing", async () => {
    const first = await run("again");
    const text = textOf("again");
    const second = await run("again");
    expect([first.resumed, second.resumed]).toEqual([0, 3]);
    expect(second.rows).toStrictEqual(first.rows);
    expect(textOf("again")).toBe(text);
    expect(summaryOf(second.rows)).toContain("3 rows from the store");
  });

  it("computes only the new points of a larger grid, and only adds to the file", async () => {
    await run("grown");
    const text = textOf("grown");
    expect((await run("grown", { grid: { "crews.count": [4, 3, 2, 1] } })).resumed).toBe(3);
    expect(textOf("grown").startsWith(text)).toBe(true);
  });

  it("never gives a stored result to a changed model, option or seed", async () => {
    await run("changed", { seed: 1 });
    const changes = [
      { seed: 2 },
      { precision: 0.06 },
      { maxEvents: 1e8 },
      { measure: "mtbf" },
      { commonRandomNumbers: true },
    ];
    for (const change of changes) expect((await run("changed", { seed: 1, ...change })).resumed).toBe(0);
    expect((await run("changed", { seed: 1 }, { ...PUMPS, whileDown: "suspend" })).resumed).toBe(0);
    expect((await run("changed", { seed: 1, threads: 2, timeLimit: 1000 })).resumed).toBe(3);
  });

  it("computes a torn last line again, and the result is the same", async () => {
    const { rows } = await run("torn");
    save("torn", textOf("torn").slice(0, -40));
    const resumed = await run("torn");
    expect(resumed).toMatchObject({ resumed: 2, damagedLines: 1 });
    expect(resumed.rows).toStrictEqual(rows);
    expect((await run("torn")).resumed).toBe(3);
  });

  it("keeps an infinite bound", async () => {
    const options = { grid: { "pump.count": [2] }, measure: "mtbf", maxEvents: 1e5 };
    const { rows } = await run("infinite", options, pairWith(1e-12));
    expect(rows[0].upper).toBe(Infinity);
    expect(await run("infinite", options, pairWith(1e-12))).toMatchObject({ resumed: 1, rows });
  });

  it("does not keep rows that the time limit cut off, and still gives those that it holds", async () => {
    const endless = { measure: "mttf", precision: 1e-5, maxEvents: 1e12 };
    await run("cut");
    const text = textOf("cut");
    const { rows } = await run("cut", { measure: [endless, "mttf"], timeLimit: 0.1 });
    expect(rows.map(({ converged }) => converged)).toEqual([false, true, false, true, false, true]);
    expect(textOf("cut")).toBe(text);
  });

  it("needs no queue when nothing is missing", async () => {
    await run("complete");
    expect((await run("complete", { queue: "not even a URL" })).resumed).toBe(3);
  });
});

describe("a store after an update", () => {
  // Written by version 0.1.0, with these options.
  const OLD = readFileSync(new URL("fixtures/first-release.store", import.meta.url), "utf8");
  const options = { grid: { "pump.count": [1, 2] }, method: "exact" };

  it("says how many rows are from another version, and computes them again", async () => {
    save("old", OLD);
    const { rows, resumed } = await run("old", options, pairWith(1));
    expect([resumed, rows[0].warning]).toEqual([0, null]);
    expect(summaryOf(rows)).toContain("2 rows from another version");
    expect(await run("old", options, pairWith(1))).toMatchObject({ resumed: 2, notice: undefined });
  });

  it("keeps them if asked, each with a warning", async () => {
    save("kept", OLD);
    const { rows, resumed } = await run("kept", { ...options, keepOldRows: true }, pairWith(1));
    expect([resumed, textOf("kept")]).toEqual([2, OLD]);
    expect(rows[1]).toMatchObject({ value: 2, warning: expect.stringContaining("another version") });
  });

  it("says beside each new row what it answers", async () => {
    await run("told", { ...options, seed: 5 }, { ...pairWith(1), name: "pair" });
    expect(JSON.parse(textOf("told").split("\n")[2])).toMatchObject({
      model: "pair",
      point: { "pump.count": 2 },
      measure: "mttf",
      options: { method: "exact" },
      seed: 5,
      result: { value: 2 },
    });
  });
});

describe("a store's file", () => {
  it("is read in its first released version", async () => {
    const { seed, results, damagedLines } = await opened(FROZEN);
    expect([seed, results.size, damagedLines]).toEqual([11, 3, 0]);
    expect([...results.values()]).toMatchObject([
      { value: 0.25, method: "exact", seed: null },
      { upper: Infinity, converged: false },
      { value: Number.NaN, error: expect.stringContaining("cannot be solved exactly") },
    ]);
  });

  it("is read after an editor has saved it with a byte-order mark and CRLF", async () => {
    expect((await opened(`\ufeff${FROZEN.replaceAll("\n", "\r\n")}`)).results.size).toBe(3);
  });

  it("can be cut at any byte, and keeps its whole lines and takes more", async () => {
    const [outcome] = (await opened(FROZEN)).results.values();
    for (let length = 0; length < FROZEN.length; length += length < 70 ? 1 : 13) {
      const store = await Store.open(save("cut", FROZEN.slice(0, length)), 99);
      await store.add("new", outcome);
      await store.close();
      const whole = Math.max(0, FROZEN.slice(0, length + 1).split("\n").length - 2);
      expect((await opened(textOf("cut"))).results.size).toBe(whole + 1);
    }
  });

  it.each([
    ["time,status\n1,1\n", "this is not a sweep's store"],
    ['{"format":1}', "this is not a sweep's store"],
    ["notes", "this is not a sweep's store"],
    [FROZEN.replace('"version":1', '"version":2'), "the store has version 2"],
  ])("is left untouched if it is something else (%#)", async (content, message) => {
    await expect(opened(content)).rejects.toThrow(`opened: ${message}`);
    expect(textOf("opened")).toBe(content);
  });

  it("is named in the error if it cannot be opened", async () => {
    await expect(run("no/such/store")).rejects.toThrow("store: there is no such file or folder");
    await expect(run(".")).rejects.toThrow("this is a folder");
  });

  it("gives only true results, or a clear error, however it is damaged", async () => {
    const { results: truth } = await opened(FROZEN);
    const pieces = ["\n", "\0", '"', "{", "}", "[".repeat(20_000), "7", "-", "e9", "null", ",", "\\", "é"];
    const isSound = async (content: string) => {
      const store = await opened(content).catch((error) => void expect(error).toBeInstanceOf(InputError));
      for (const [key, result] of store?.results ?? []) expect(result).toEqual(truth.get(key));
    };
    await fc.assert(fc.asyncProperty(damaged([FROZEN], pieces), isSound), { seed: 1, numRuns: 300 });
  });
});
