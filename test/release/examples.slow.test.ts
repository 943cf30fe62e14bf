import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLI, code, execute, meantime, notebook } from "../kernel/scratch.js";
import { captured, copyOfNotebooks, PAGES, read } from "./manual.js";

/** A block marked `ts ignore` is not a `ts` block. */
const blocksOf = (page: string, language: string) =>
  captured(read(page), new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "gms"));

describe("the manual's examples", () => {
  const folder = copyOfNotebooks();

  it.each(PAGES.filter((page) => blocksOf(page, "ts").length > 0))("of %s run as a notebook's cells", async (page) => {
    writeFileSync(join(folder, "page.ipynb"), notebook(...blocksOf(page, "ts").map((source) => code(source))));
    const { status, stderr } = await meantime(["run", "page.ipynb", "--quiet"], folder);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });

  it("of the README print the answer that it shows", async () => {
    writeFileSync(join(folder, "first.ipynb"), notebook(code(blocksOf("README.md", "ts")[0])));
    const { stdout } = await meantime(["run", "first.ipynb"], folder);
    expect(stdout).toContain(blocksOf("README.md", "text")[0]);
  });

  it.runIf(process.platform !== "win32")("of docs/command-line.md run in a shell", async () => {
    const script = ['meantime() { "$NODE" "$CLI" "$@"; }', ...blocksOf("docs/command-line.md", "sh")].join("\n");
    const outcome = await execute("bash", ["-eo", "pipefail", "-c", script], folder, { NODE: process.execPath, CLI });
    expect(outcome).toMatchObject({ status: 0, stdout: expect.stringContaining("Best fit") });
  });
});
