import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { meantime } from "../kernel/scratch.js";
import { ROOT } from "../kernel/tools.js";
import { read } from "../release/manual.js";
import { expectRefusal } from "./models.js";

describe("meantime", () => {
  it("prints the package's version", async () => {
    const { version } = JSON.parse(read("package.json"));
    expect(await meantime(["--version"], ROOT)).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  });

  it("refuses an unknown subcommand", async () => {
    expectRefusal(await meantime(["frobnicate"], ROOT), /unknown command/);
  });

  it("has each subcommand in the manual, and each flag there as itself or as an option", async () => {
    const manual = readdirSync(join(ROOT, "docs"))
      .filter((name) => name.endsWith(".md"))
      .map((page) => read(`docs/${page}`))
      .join("\n");
    const asOption = (flag) => flag.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const isMissing = (flag) => !manual.includes(flag) && !manual.includes(`\`${asOption(flag)}\``);
    const subcommands = (await meantime(["--help"], ROOT)).stdout.match(/(?<=^ {2})(?!help)[a-z]+/gm) ?? [];
    expect(subcommands).toContain("estimate");
    for (const name of subcommands) {
      const flags = (await meantime([name, "--help"], ROOT)).stdout.match(/(?<=^ {2}(-\w, )?)--[a-z-]+/gm) ?? [];
      expect(read("docs/command-line.md")).toContain(`\`${name}`);
      expect(flags.filter(isMissing)).toEqual([]);
    }
  });
});
