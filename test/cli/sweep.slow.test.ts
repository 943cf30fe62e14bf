import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import { addAxis } from "../../cli/vary.js";
import { PUMPS, pairWith } from "../execution/models.js";
import { installIn, killAll, meantime, start, until } from "../execution/processes.js";
import { scratchFolder } from "../formats/helpers.js";

const { folder, save } = scratchFolder();
const pumps = save("pumps.json", JSON.stringify(PUMPS));
const pair = save("pair.json", JSON.stringify(pairWith(1)));
const textOf = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : "");
const recordsIn = (path: string) => textOf(path).split("\n").length - 2;

afterEach(killAll);

describe("--vary", () => {
  it.each([
    ["1,2, 3", [1, 2, 3]],
    ["fifo,risk", ["fifo", "risk"]],
    ["true,false", [true, false]],
    ["2..5,10", [2, 3, 4, 5, 10]],
    ["-1..1:5", [-1, -0.5, 0, 0.5, 1]],
    ["0.5..1.5:3", [0.5, 1, 1.5]],
    ["1e-4..1e-2:3:log", [1e-4, 1e-3, 1e-2]],
  ])("reads %s", (text, values) => {
    expect(addAxis(`a.b=${text}`)).toEqual({ "a.b": values });
  });

  it.each([
    "a",
    "=1",
    "a=",
    "a=1,,2",
    "a=0.1..0.5",
    "a=1...5",
    "a=1..2:1",
    "a=0..1:3:log",
    "a=1..1e9",
    "a=1..2:3:x",
    "b=2",
  ])("refuses %s", (text) => {
    expect(() => addAxis(text, { b: [1] })).toThrow(expect.objectContaining({ code: "commander.invalidArgument" }));
  });
});

describe("meantime sweep", () => {
  it("prints CSV, and exits with 3 if a point failed", async () => {
    const { stdout, stderr, code } = await meantime(
      "sweep",
      pair,
      "--vary",
      "pump.count=0..2",
      "--measure",
      "unavailability",
    ).ended;
    const [header, ...rows] = stdout.trimEnd().split("\n");
    expect(header).toBe("pump.count,measure,value,lower,upper,method,converged,seed,events,warning,error");
    expect(rows.map((row) => Number(row.split(",")[2]))).toEqual([0, expect.closeTo(0.5, 9), expect.closeTo(0.25, 9)]);
    expect(stderr).toContain("components[0].count must be at least 1");
    expect(code).toBe(3);
  });

  it.each([
    [["--vary", "pump.life.mean=1,2", "--measure", "mttf"], 'the path "pump.life.mean" matches nothing in the model'],
    [["--vary", "pump.count=1,2", "--measure", "mttf", "--output", "rows.txt"], "named .csv or .json"],
    [["--vary", "pump.count=1,2", "--measure", "mttf", "--output", pair], "would replace the model"],
    [["--vary", "pump.count=1,2", "--measure", "unreliability", "--no-store"], "unreliability needs a time"],
  ])("refuses %j with one message, and writes nothing", async (flags, message) => {
    const output = join(folder, "refused.csv");
    const { stderr, code } = await meantime("sweep", pair, "--output", output, ...flags).ended;
    expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(message)]);
    expect([code, existsSync(output), existsSync(`${output}.store`)]).toEqual([2, false, false]);
  });

  it("gives the same file after Ctrl-C and kill -9 as in one go, and computes no row twice", async () => {
    const flags = [
      "sweep",
      pumps,
      "--vary",
      "pump.life.scale=50..73",
      "--measure",
      "unavailability",
      "--method",
      "crude",
    ];
    const sweepTo = (output: string, threads: number) =>
      meantime(...flags, "--precision", 0.02, "--seed", 4, "--threads", threads, "--output", output);
    const [whole, broken] = [join(folder, "whole.csv"), join(folder, "broken.csv")];
    const store = `${broken}.store`;
    for (const signal of ["SIGINT", "SIGKILL"] as const) {
      const before = Math.max(0, recordsIn(store));
      const { child, ended } = sweepTo(broken, 2);
      await until(() => recordsIn(store) >= before + 2);
      child.kill(signal);
      const { code, stderr } = await ended;
      if (signal === "SIGINT")
        expect([code, stderr]).toEqual([130, expect.stringContaining("The same command resumes")]);
      expect(existsSync(broken)).toBe(false);
    }
    const kept = recordsIn(store);
    const [resumed] = await Promise.all([sweepTo(broken, 2).ended, sweepTo(whole, 1).ended]);
    expect(resumed.stdout).toContain(`${kept} rows from the store`);
    expect([resumed.code, recordsIn(store)]).toEqual([0, 24]);
    expect(textOf(broken)).toBe(textOf(whole));
  });

  it("shares a store with a copy of the same engine, and not with one whose simulation differs", async () => {
    const flags = ["sweep", pair, "--vary", "pump.count=1,2", "--measure", "mttf", "--output", join(folder, "v.json")];
    await meantime(...flags).ended;
    const resumesAfterEditing = async (module: string) => {
      const command = installIn(join(folder, module.replace(/\W/g, "")), module);
      const { stdout, code } = await start(process.execPath, [command, ...flags]).ended;
      expect(code).toBe(0);
      return stdout.includes("2 rows from the store");
    };
    expect(await resumesAfterEditing("plot/theme.js")).toBe(true);
    expect(await resumesAfterEditing("simulation/crude.js")).toBe(false);
  });
});

describe("a script that uses the installed package", () => {
  it("gets threads, and ends by itself while they are idle", async () => {
    installIn(folder);
    const script = `
      import { unavailability } from "meantime";
      const enough = new AbortController();
      process.on("worker", (worker) => worker.on("message", ({ delivery }) => delivery?.results.length && enough.abort()));
      const options = { method: "crude", precision: 1e-5, maxEvents: 1e12, threads: 2, signal: enough.signal };
      await unavailability(${JSON.stringify(PUMPS)}, options).catch((error) => console.log(error.name));
      setTimeout(() => console.log("still alive"), 20_000).unref();`;
    const { stdout, stderr, code } = await start(process.execPath, [save("script.mjs", script)]).ended;
    expect([stdout, stderr, code]).toEqual(["AbortError\n", "", 0]);
  });
});
