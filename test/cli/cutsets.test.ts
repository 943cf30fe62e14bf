import { Command } from "commander";
import { afterEach, expect, test, vi } from "vitest";
import { define } from "../../cli/cutsets.js";

afterEach(() => vi.restoreAllMocks());

async function cutsets(...flags: string[]): Promise<string> {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const command = new Command().exitOverride();
  define(command);
  await command.parseAsync(["notebooks/models/cooling.xml", ...flags], { from: "user" });
  return log.mock.calls.join("\n");
}

test("cutsets prints the count and the smallest sets", async () => {
  const output = await cutsets();
  expect(output).toContain("11 minimal cut sets");
  expect(output).toMatch(/1\s+tank/);
});

test("cutsets lists the most probable sets as JSON", async () => {
  const output = await cutsets("--by", "probability", "--time", "720", "--list", "1", "--json");
  const probability = expect.closeTo(0.04 * (1 - Math.exp(-0.036)), 12);
  expect(JSON.parse(output)).toEqual({ count: 11, sets: [{ units: ["diesel", "grid"], probability }], warnings: [] });
});

test("cutsets refuses a list that is not a count, and probabilities without a time", async () => {
  await expect(cutsets("--list", "-1")).rejects.toThrow(/--list must be a whole number/);
  await expect(cutsets("--by", "probability")).rejects.toThrow(/needs a time/);
});
