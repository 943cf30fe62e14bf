import { describe, expect, it } from "vitest";
import type { Cell } from "../../kernel/notebook/format.js";
import { NOTEBOOKS, PAGES, read } from "./manual.js";

const MACHINE_PATH = /(?<![\w/+.])\/(home|root|tmp|work|Users)\/\S*|\b[A-Z]:\\\\?Users/;
const PACKAGE_SOURCE = /\w+:\/\/[^\s"]*(registry|pypi|mirror|artifactory|\.tgz)[^\s"]*/;

describe("what is committed", () => {
  it.each(NOTEBOOKS)("%s was run from top to bottom, with no error and its own parameters", (path) => {
    const cells: Cell[] = JSON.parse(read(path)).cells.filter((cell: Cell) => cell.cell_type === "code");
    const outputs = cells.flatMap((cell) => cell.outputs ?? []);
    expect(cells.map((cell) => cell.execution_count)).toEqual(cells.map((_, index) => index + 1));
    expect(outputs.length).toBeGreaterThan(0);
    expect(outputs.filter(({ output_type }) => output_type === "error")).toEqual([]);
    expect(cells.flatMap(({ metadata }) => metadata.tags ?? [])).not.toContain("injected-parameters");
  });

  it.each([...NOTEBOOKS, ...PAGES])("%s names no machine's path and no registry", (path) => {
    expect([MACHINE_PATH, PACKAGE_SOURCE].flatMap((pattern) => pattern.exec(read(path))?.[0] ?? [])).toEqual([]);
  });

  it("the lock file leaves the choice of registry to the user", () => {
    expect(read("package-lock.json")).not.toContain('"resolved"');
  });
});
