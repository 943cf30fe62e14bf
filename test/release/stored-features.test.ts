import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { availability, cutSets, readModel, reliability, sweep, system, writeRows } from "meantime";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../kernel/scratch.js";
import { ROOT } from "../kernel/tools.js";

const { exp, log } = Math;
const folder = scratchFolder();
const frozen = (name: string) => join(ROOT, "test/release/fixtures", name);
const textOf = (path: string) => readFileSync(path, "utf8");
const modelOf = (name: string) => readModel(frozen(`model-1-${name}.json`));
const product = (...factors: number[]) => factors.reduce((x, y) => x * y);

// Each model is a series of independent parts with closed forms, so a key that changed its meaning changes the product.
describe("a frozen model", () => {
  const suitsSchema = new Ajv({ strict: false }).compile(JSON.parse(textOf(join(ROOT, "schema/model.schema.json"))));

  it.each(["families", "dynamic", "upkeep", "uncertain", "unknown"])("(%s) is read whole", async (name) => {
    const written = JSON.parse(textOf(frozen(`model-1-${name}.json`)));
    expect(await modelOf(name)).toEqual(written);
    expect(suitsSchema(written)).toBe(true);
  });

  it("keeps the meaning of its families, and repeats its warning", async () => {
    const { value, warnings } = await reliability(await modelOf("families"), { time: 100 });
    expect(value).toBeCloseTo(product(exp(-0.04), 8 / 9, 1 / 2, 0.25 * exp(-1) + 0.75 * exp(-0.04)), 10);
    expect(warnings).toEqual(["A frozen warning."]);
  });

  it("keeps the meaning of its dynamic gates, dependencies, restrictions and common causes", async () => {
    const [up, down] = [exp(-0.1), 1 - exp(-0.1)];
    const inTurn = 1.1 * up;
    const [priorityAnd, priorityOr, lamp] = [1 - down ** 2 / 2, (1 + up ** 2) / 2, up * (1 - down / 2)];
    const pairs = [0.1, 1 / 3, 0.3].map((commonShare) => up ** (2 - commonShare));
    const { value } = await reliability(await modelOf("dynamic"), { time: 10 });
    expect(value).toBeCloseTo(product(inTurn, priorityAnd, priorityOr, inTurn, lamp, ...pairs), 8);
  });

  it("keeps the meaning of its inspections and replacements", async () => {
    const valves = [100, 200].map((tested) => (1 - 0.1 * (1 - exp(-tested / 1000))) * exp((tested - 250) / 1000));
    const alarm = 1 - (1 - exp(-2.75)) / 11;
    // Only a brush that had passed just one phase at its inspection is not new after it.
    const brush = exp(-0.5) * (1.625 - 0.125 * 2 * exp(-2));
    const [belt, filter] = [exp(-0.0225), exp(-0.0416)];
    const options = { time: 250, precision: 0.01, seed: 1, threads: 1 };
    const { value, lower, upper } = await availability(await modelOf("upkeep"), options);
    expect(Math.abs(value - product(...valves, alarm, brush, belt, filter))).toBeLessThan(upper - lower + 1e-8);
  });

  it("keeps the meaning of its deviates and operations", async () => {
    const byMedian = 0.01 * exp((log(3) / 1.6448536269514722) ** 2 / 2);
    const chances = [0.01, byMedian, exp(-4.5), 0.02, 0.03, 0.04, 0.05, 0.0325, (35 + 3 + 2) / 1000];
    const lives = [exp(-0.01), exp(-0.1), exp(-0.04), 1 - (1 - exp(-1)) / 10, exp(-0.01)];
    const { value } = await availability(await modelOf("uncertain"), { time: 100 });
    expect(value).toBeCloseTo(product(...chances.map((chance) => 1 - chance), ...lives), 10);
  });

  it("with no probabilities has cut sets", async () => {
    expect([...(await cutSets(await modelOf("unknown")))]).toEqual([{ units: ["pump[1]", "pump[2]"] }]);
  });
});

it("a frozen store with uncertainty and a mean over time is resumed, and gives the frozen rows", async () => {
  const [store, output] = [join(folder, "store"), join(folder, "rows.csv")];
  copyFileSync(frozen("sweep-1-uncertain.store"), store);
  const life = { family: "exponential", rate: { deviate: "uniform", lower: 0.5, upper: 1.5 } };
  const repair = { family: "exponential", rate: 9 };
  const model = system({ name: "Pump", components: [{ name: "pump", life, repair }], failsWhen: "pump" });
  const question = { measure: "availability", time: 2, average: true, uncertainty: 100 };
  const rows = await sweep(model, { ...question, grid: { "pump.repair.rate": [4, 9] }, store, keepOldRows: true });

  expect(textOf(store)).toBe(textOf(frozen("sweep-1-uncertain.store")));
  expect(rows[1].value).toBeCloseTo(0.9 + (1 - exp(-20)) / 200, 8);
  // A row from another version is marked as such.
  const unmarked = rows.map((row) => ({ ...row, warning: null }));
  await writeRows(output, unmarked);
  expect(textOf(output)).toBe(textOf(frozen("sweep-1-uncertain.csv")));
});
