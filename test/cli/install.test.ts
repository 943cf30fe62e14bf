import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { jupyterDataFolder } from "../../kernel/setup/kernelspec.js";
import { meantime, scratchFolder } from "../kernel/scratch.js";

const folder = scratchFolder({ file: "" });

describe("meantime install", () => {
  it.each([
    [[], "data"],
    [["--prefix", "env"], "env/share/jupyter"],
  ])("with %j and nothing on the PATH, writes a kernel that needs no PATH under %s", async (args, place) => {
    const { stdout } = await meantime(["install", ...args], folder, {
      PATH: "",
      JUPYTER_DATA_DIR: join(folder, "data"),
    });
    const target = join(folder, place, "kernels/meantime");
    expect(stdout).toContain(target);
    const { argv, language } = JSON.parse(readFileSync(join(target, "kernel.json"), "utf8"));
    expect([language, argv[0], existsSync(argv.at(-2)), argv.at(-1)]).toEqual([
      "typescript",
      process.execPath,
      true,
      "{connection_file}",
    ]);
  });

  it("names a place that it cannot write", async () => {
    expect(await meantime(["install", "--prefix", "file"], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(join(folder, "file")),
    });
  });

  it.each([
    ["linux", {}, "/u/.local/share/jupyter"],
    ["linux", { XDG_DATA_HOME: "/x" }, "/x/jupyter"],
    ["darwin", { XDG_DATA_HOME: "/x" }, "/u/Library/Jupyter"],
    ["win32", { APPDATA: "C:\\Roaming" }, "C:\\Roaming\\jupyter"],
    ["win32", {}, "\\u\\.jupyter\\data"],
    ["win32", { APPDATA: "C:\\Roaming", JUPYTER_DATA_DIR: "D:\\j" }, "D:\\j"],
  ] as const)("knows Jupyter's folder on %s with %j", (platform, env, expected) => {
    expect(jupyterDataFolder({ platform, env, home: "/u" })).toBe(expected);
  });
});
