import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { and, estimatePlot, exponential, markovChain, mttf, readModel, sweep, system, writeRows } from "meantime";
import { describe, expect, it } from "vitest";
import { Store } from "../../src/analysis/sweep/store.js";
import { meantime, scratchFolder } from "../kernel/scratch.js";
import { ROOT } from "../kernel/tools.js";

const folder = scratchFolder();
const frozen = (name: string) => join(ROOT, "test/release/fixtures", name);
const textOf = (path: string) => readFileSync(path, "utf8");
const jsonOf = (path: string) => JSON.parse(textOf(path));

/** The sweep that the samples came from. Its last point is invalid, and the others' MTTFs are (3λ + μ) / 2λ². */
function sweepPair() {
  const pump = { name: "pump", count: 2, life: exponential({ rate: 1 }), repair: exponential({ rate: 10 }) };
  const pair = system({ components: [pump], failsWhen: and(["pump"]) });
  return sweep(pair, { grid: { "pump.life.rate": [1, 2, -1] }, measure: "mttf", seed: 11 });
}

// Users have files like these. A new format gets a new sample, and these stay as they are.
describe("a frozen sample", () => {
  it("of a model is read whole, and simulates", async () => {
    const model = await readModel(frozen("model-1.json"));
    expect(model).toEqual(jsonOf(frozen("model-1.json")));
    expect(await mttf(model, { seed: 1 })).toMatchObject({ converged: true });
  });

  it("of a Markov chain is solved", async () => {
    // The mean times from its two initial states are 6.5 and 6.
    expect((await mttf(markovChain(jsonOf(frozen("chain-1.json"))))).value).toBeCloseTo(6.25, 9);
  });

  it("of sweep results plots, and has the columns that are written today", async () => {
    const rows = await sweepPair();
    for (const name of ["today.json", "today.csv"]) await writeRows(join(folder, name), rows);
    const saved = jsonOf(frozen("sweep-1.json"));
    const headerOf = (path: string) => textOf(path).split("\n")[0];
    expect(headerOf(join(folder, "today.csv"))).toBe(headerOf(frozen("sweep-1.csv")));
    expect(jsonOf(join(folder, "today.json"))).toMatchObject([
      ...saved.slice(0, 2),
      { ...saved[2], error: expect.any(String) },
    ]);
    expect(await estimatePlot(saved, { label: "pump.life.rate" }).toSVG()).toContain("pump.life.rate");
  });

  it("of a sweep's store gives its seed and results", async () => {
    copyFileSync(frozen("sweep-1.store"), join(folder, "store"));
    const store = await Store.open(join(folder, "store"), 99);
    await store.close();
    expect(store.seed).toBe(11);
    expect([...store.results.values()].map(({ value }) => value)).toEqual([6.5, 2]);
  });

  it("of a notebook runs, and takes a parameter", async () => {
    expect(await meantime(["run", frozen("notebook-1.ipynb"), "-p", "repairRate=20"], folder)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("MTTF 11.500"),
    });
  });
});
