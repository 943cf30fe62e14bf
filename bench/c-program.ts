// The C program that Meantime is timed against: peers/pipeline, or whichever one C_PROGRAM names.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { besideThis } from "./support.js";

/** It lasts as long as this process. */
export const temporaryFolder = mkdtempSync(join(tmpdir(), "meantime-bench-"));
process.on("exit", () => rmSync(temporaryFolder, { recursive: true }));

function compile(): string | undefined {
  const compiled = join(temporaryFolder, "pipeline");
  const source = besideThis("peers/pipeline/main.c");
  const { error, status } = spawnSync("cc", ["-O2", source, "-o", compiled, "-lm"], { stdio: "inherit" });
  if (status === 0) return compiled;
  console.log(`The figures for C are left out, because ${error ? "there is no compiler `cc`" : "`cc` failed"}.\n`);
  return undefined;
}

const program = process.env.C_PROGRAM || compile();
const REPORT = /(?:unreliability|unavailability) (\S+).* cpu-to-10% (\S+) s\s+(\S+) Mevents/;

/**
 * Runs `PROGRAM MODEL TIME|0 METHOD SECONDS`, if there is a program. It prints its estimate, its forecast of the time to
 * ±10% and its events a second. A run that saw no failure forecasts an infinite time.
 */
export function runCProgram(model: string, time: number | undefined, method: string, seconds: number) {
  if (!program) return undefined;
  const output = execFileSync(
    program,
    [model.replace(" ", "").replace("′", "'"), String(time ?? 0), method, String(seconds)],
    {
      encoding: "utf8",
    },
  );
  const report = REPORT.exec(output);
  if (!report) throw new Error(`${program} printed no estimate and speed, but: ${output}`);
  const [value, toTenPercent, millions] = report.slice(1).map(Number);
  return { value, secondsToTenPercent: toTenPercent || Infinity, eventsPerSecond: 1e6 * millions };
}
