import { readFileSync } from "node:fs";
import { Command } from "commander";
import { afterEach, expect, test, vi } from "vitest";
import { define } from "../../cli/repairs.js";
import { FILE_OPTION_NAMES, REPAIR_OPTION_NAMES } from "../../src/formats/life-data/options.js";
import { scratchFolder } from "../formats/helpers.js";

const { save } = scratchFolder();
afterEach(() => vi.restoreAllMocks());

const command = new Command().exitOverride();
define(command);

test("repairs fits a log whose columns the flags name, and saves its plot", async () => {
  const log = save("log.csv", "kit,meter,broke\nA,20,1\nA,70,1\nA,100,0\nB,90,1\nB,100,0\n");
  const plot = save("log.svg", "");
  const { mock } = vi.spyOn(console, "log").mockReturnValue();
  const flags = [
    "--unit-column",
    "kit",
    "--time-column",
    "meter",
    "--status-column",
    "broke",
    "--plot",
    plot,
    "--json",
  ];
  await command.parseAsync([log, ...flags], { from: "user" });
  const { fits, meanFailures, reading } = JSON.parse(mock.calls[0][0]);
  // The power-law process has a closed form when all records end together.
  const shape = -3 / Math.log(0.2 * 0.7 * 0.9);
  expect(fits.find(({ model }: { model: string }) => model === "minimal").life.shape).toBeCloseTo(shape, 6);
  expect(meanFailures.at(-1)).toMatchObject({ time: 90, value: 1.5 });
  expect(reading.columns).toEqual({ unit: "kit", time: "meter", status: "broke" });
  expect(readFileSync(plot, "utf8")).toMatch(/^<svg/);
});

test("every option of the reader has a flag", () => {
  const flags = command.options.map((option) => option.attributeName());
  expect(flags).toEqual(expect.arrayContaining([...REPAIR_OPTION_NAMES, ...FILE_OPTION_NAMES]));
});
