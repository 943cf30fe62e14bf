import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { CLI, meantime } from "../kernel/scratch.js";
import { expectRefusal, modelFolder } from "./models.js";

const folder = modelFolder();
const lifetimes = (words: string) => meantime(["lifetimes", ...words.split(" ")], folder);

function rowsOf(csv: string): number[][] {
  const [header, ...lines] = csv.trimEnd().split("\n");
  expect(header).toBe("time,status");
  return lines.map((line) => line.split(",").map(Number));
}

describe("meantime lifetimes", () => {
  it("prints CSV with every digit, and marks the survivors at the horizon with status 0", async () => {
    const words = "single.json --count 50 --horizon 100 --seed 1";
    const [csv, json] = [await lifetimes(words), await lifetimes(`${words} --json`)];
    const rows = rowsOf(csv.stdout);
    expect(csv).toMatchObject({ status: 0, stderr: "" });
    expect(rows).toHaveLength(50);
    expect(rows).toEqual(JSON.parse(json.stdout).times.map((time: number) => [time, time < 100 ? 1 : 0]));
    expect(rows).toContainEqual([100, 0]);
  });

  it("tells the seed that it drew on standard error, and that seed repeats the run", async () => {
    const { stdout, stderr } = await lifetimes("pair.json --count 5");
    expect(stderr).toMatch(/^seed \d+\n$/);
    expect((await lifetimes(`pair.json --count 5 --${stderr.trim()}`)).stdout).toBe(stdout);
  });

  it("feeds fit, which finds the unit's own Weibull in its censored lifetimes", async () => {
    const { stdout: input } = await lifetimes("single.json --count 5000 --horizon 150 --seed 1");
    const { status, stdout } = spawnSync(process.execPath, [CLI, "fit", "-", "--json"], { input, encoding: "utf8" });
    const { selected, fits, reading } = JSON.parse(stdout);
    const { distribution, standardErrors } = fits[0];
    expect({ status, selected }).toEqual({ status: 0, selected: "weibull" });
    expect(reading.survivors).toBe(rowsOf(input).filter(([, failed]) => !failed).length);
    expect(Math.abs(distribution.shape - 2)).toBeLessThan(4 * standardErrors.shape);
    expect(Math.abs(distribution.scale - 100)).toBeLessThan(4 * standardErrors.scale);
  });

  it("exits 3, and says how many it printed, when the time limit cuts in", async () => {
    const { status, stdout, stderr } = await lifetimes("sturdy.json --count 5 --seed 1 --time-limit 0.2");
    expect(status).toBe(3);
    expect(stderr).toBe(
      `warning: The time limit ended the run after ${rowsOf(stdout).length.toLocaleString("en-US")} lifetimes.\n`,
    );
  });

  it.each([
    ["negative.json", /components\[0\]\.life\.shape/],
    ["pair.json --count 0", /count.*got 0/],
    ["pair.json --horizon -1", /horizon must be positive/],
    ["sturdy.json --method crude --max-events 100000 --seed 1", /horizon/],
  ])("refuses %s with one message", async (words, cause) => {
    expectRefusal(await lifetimes(words), cause);
  });
});
