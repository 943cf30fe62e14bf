import { describe, expect, it } from "vitest";
import { meantime } from "../kernel/scratch.js";
import { expectRefusal, modelFolder, PAIR_MTTF } from "./models.js";

const folder = modelFolder();
const estimate = (words: string) => meantime(["estimate", ...words.split(" ")], folder);

async function resultOf(words: string) {
  const { status, stdout, stderr } = await estimate(`${words} --json`);
  expect(stderr).toBe("");
  return { status, ...JSON.parse(stdout) };
}

describe("meantime estimate", () => {
  it("prints a readable summary", async () => {
    expect(await estimate("pair.json --measure mttf")).toEqual({
      status: 0,
      stdout: expect.stringMatching(/6\.5.*exact/is),
      stderr: "",
    });
  });

  it("prints JSON that names the method which auto came to", async () => {
    const value = expect.closeTo(PAIR_MTTF, 9);
    expect(await resultOf("pair.json --measure mttf")).toMatchObject({
      status: 0,
      value,
      lower: value,
      upper: value,
      method: "exact",
      converged: true,
      seed: null,
      events: 0,
      seconds: expect.any(Number),
    });
  });

  it("simulates to the precision asked for, and a seed repeats the result on any number of threads", async () => {
    const flags = "pair.json --measure mttf --method crude --precision 0.01 --seed 7 --threads";
    const [one, two] = [await resultOf(`${flags} 1`), await resultOf(`${flags} 2`)];
    const halfWidth = (one.upper - one.lower) / 2;
    expect(one).toMatchObject({ status: 0, method: "crude", converged: true, seed: 7 });
    expect(halfWidth).toBeLessThanOrEqual(0.01 * one.value);
    expect(Math.abs(one.value - PAIR_MTTF)).toBeLessThan(2 * halfWidth);
    expect(two).toEqual({ ...one, seconds: two.seconds });
  });

  it.each(["--max-events 1000000", "--time-limit 0.2"])("exits 3 with what it has when %s cuts in", async (limit) => {
    const result = await resultOf(`pair.json --measure mttf --method crude --precision 0.00001 --seed 1 ${limit}`);
    expect(result).toMatchObject({ status: 3, converged: false, method: "crude" });
    expect(result.warnings).not.toEqual([]);
  });

  it.each([
    ["missing.json --measure mttf", /missing\.json/],
    ["torn.json --measure mttf", /torn\.json.*line 1/],
    ["negative.json --measure mttf", /components\[0\]\.life\.shape must be positive, got -2/],
    ["pair.json", /--measure/],
    ["pair.json --measure mtff", /mttf/],
    ["pair.json --measure unreliability", /needs a time/],
    ["pair.json --measure mttf --time 5", /time/],
    ["pair.json --measure mttf --precision tight", /--precision.*must be a number/],
    ["pair.json --measure mttf --precision 5", /precision.*got 5/],
    ["pair.json --measure mttf --method forcing", /only unreliability/],
    ["pair.json --measure mttf --quickly", /--quickly/],
  ])("refuses %s with one message", async (words, cause) => {
    expectRefusal(await estimate(words), cause);
  });
});
