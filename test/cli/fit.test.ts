import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { define } from "../../cli/fit.js";
import { FILE_OPTION_NAMES, LIFE_DATA_OPTION_NAMES } from "../../src/formats/life-data/options.js";
import { fixturePath } from "../fit/samples.js";

const folder = mkdtempSync(join(tmpdir(), "meantime-fit-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

function defined(): Command {
  const command = new Command().exitOverride();
  define(command);
  return command;
}

async function printed(...words: string[]): Promise<string> {
  const { mock } = vi.spyOn(console, "log").mockReturnValue();
  await defined().parseAsync(words, { from: "user" });
  return mock.calls[0][0];
}

test("fit prints a summary and saves the probability plots", async () => {
  const plot = join(folder, "fans.svg");
  expect(await printed(fixturePath("genfan.csv"), "--plot", plot)).toContain("Best fit: lognormal (mu 10.14");
  expect(readFileSync(plot, "utf8")).toMatch(/^<svg.*lognormal/is);
});

test("fit takes the reader's options, and its JSON tells how the data were read but leaves them out", async () => {
  const file = join(folder, "lives.csv");
  writeFileSync(file, "miles;cycles;end\n1,500;7;worn\n2,500;9;sold\n4,000;3;worn\n");
  const flags = ["--time-column", "1", "--status-column", "end", "--failed", "worn", "--decimal", ","];
  const result = JSON.parse(await printed(file, ...flags, "--confidence", "0.9", "--json"));
  expect(result).toMatchObject({ confidence: 0.9, reading: { failures: 2, survivors: 1, columns: { time: "miles" } } });
  expect(result.fits).toContainEqual(
    expect.objectContaining({ distribution: { family: "exponential", rate: expect.closeTo(0.25, 12) } }),
  );
  expect(result).not.toHaveProperty("data");
});

test("fit takes families, a fixed shape and stresses", async () => {
  const file = join(folder, "stressed.csv");
  // At each level the exponential's mean is that of the times: 20 at 1 volt and 5 at 2, so 80 at a half.
  writeFileSync(file, "hours,U: volts\n10,1\n30,1\n4,2\n6,2\n");
  const flags = ["--family", "weibull", "--shape", "1", "--stress", "U: volts:power", "--at", "U: volts=0.5"];
  const { distribution } = JSON.parse(await printed(file, ...flags, "--json"));
  expect(distribution).toEqual({ family: "weibull", shape: 1, scale: expect.closeTo(80, 5) });
});

test("a dated export is fitted in days, and its plot says so", async () => {
  const [file, plot] = ["export.csv", "export.svg"].map((name) => join(folder, name));
  writeFileSync(file, "installed,failed\n2024-01-01,2024-01-11\n2024-01-06,2024-01-26\n2024-01-01,\n");
  const summary = await printed(file, "--as-of", "2024-01-31", "--family", "exponential", "--plot", plot);
  expect(summary).toMatch(/mean life +30\b[\s\S]*in days from "installed", as of 2024-01-31/);
  expect(readFileSync(plot, "utf8")).toContain("Time (days)");
});

test("a fit repeats the reader's warnings", async () => {
  const file = join(folder, "pooled.csv");
  writeFileSync(file, "hours,volts\n10,1\n30,1\n4,2\n6,2\n");
  expect(await printed(file)).toMatch(/"volts".*pooled/);
});

test("every option of the reader has a flag", () => {
  expect(defined().options.map((option) => option.attributeName())).toEqual(
    expect.arrayContaining(
      [...LIFE_DATA_OPTION_NAMES, ...FILE_OPTION_NAMES].filter((name) => name !== "stressColumns"),
    ),
  );
});
