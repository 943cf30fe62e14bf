import { execFileSync } from "node:child_process";

/**
 * Runs the C program for the pipeline that C_PROGRAM names, if it names one. It is called as
 * `PROGRAM MODEL TIME|0 METHOD SECONDS`, and prints its own time to ±10% and its events a second.
 */
export function runCProgram(model: string, time: number | undefined, method: string, seconds: number) {
  const program = process.env.C_PROGRAM;
  if (!program) return undefined;
  const output = execFileSync(program, [model.replace(" ", ""), String(time ?? 0), method, String(seconds)], {
    encoding: "utf8",
  });
  const [, toTenPercent, millions] = /cpu-to-10% (\S+) s\s+(\S+) Mevents/.exec(output) ?? [];
  return { secondsToTenPercent: Number(toTenPercent), eventsPerSecond: 1e6 * Number(millions) };
}
