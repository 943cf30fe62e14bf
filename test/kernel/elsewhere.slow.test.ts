import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Client, STOCK_TSLAB } from "./client.js";
import { execute, LINE_PLOT, PAIR, scratchFolder } from "./scratch.js";
import { ROOT } from "./tools.js";

const IMPORT = 'import { and, exponential, lifetimes, plot, system, weibull } from "meantime";';
const SIMULATE = `${PAIR}\nconsole.log((await lifetimes(pair, { count: 7, seed: 1 })).times.length);`;

function linkLibrary(folder: string): void {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/meantime"), "junction");
}

describe("the library without our kernel", () => {
  const folder = scratchFolder({ "script.mjs": `${IMPORT}\n${SIMULATE}\nawait ${LINE_PLOT}.save("line.svg");` });

  it("simulates and plots in a plain Node script", async () => {
    linkLibrary(folder);
    expect(await execute(process.execPath, ["script.mjs"], folder)).toEqual({ status: 0, stdout: "7\n", stderr: "" });
    expect(readFileSync(join(folder, "line.svg"), "utf8")).toContain("Hours run");
  });

  it("simulates and plots in stock tslab", async () => {
    const tslab = new Client();
    linkLibrary(tslab.folder);
    await tslab.start({ argv: STOCK_TSLAB });
    onTestFinished(() => tslab.stop());
    const cell = tslab.execute(
      `${IMPORT}\nimport { display } from "tslab";\n${SIMULATE}\ndisplay.html(await ${LINE_PLOT}.toSVG());`,
    );
    await cell.done;
    expect(cell.outputs).toMatchObject([
      { content: { text: "7\n" } },
      { content: { data: { "text/html": expect.stringContaining("Hours run") } } },
    ]);
  });
});
