import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { executeNotebook } from "../../dist/kernel/notebook/execute.js";
import { parseNotebook } from "../../dist/kernel/notebook/read.js";
import { code, LINE_PLOT, markdown, meantime, notebook, PAIR, scratchFolder } from "../kernel/scratch.js";

const folder = scratchFolder({
  "work/note.txt": "beside the notebook",
  "work/study.ipynb": notebook(
    markdown("# A study of $x^2$"),
    code('const count = 1000, order = "fifo";', "parameters"),
    code(
      `${PAIR}\nconst { times } = await lifetimes(system({ ...pair, crews: { count: 1, order } }), { count, seed: 1 });`,
    ),
    code('console.log(times.length, order, require("node:fs").readFileSync("note.txt", "utf8"));\ntimes'),
    code("throw new Error('skipped')", "skip-execution"),
    code(`setInterval(() => {}, 1000);\n${LINE_PLOT}`),
  ),
  "flooding.ipynb": notebook(...Array(11).fill(code('console.log("x".repeat(19e6))'))),
  "failing.ipynb": notebook(
    markdown("Text"),
    code("1 + 1"),
    code("console.log('so far');\nthrow new RangeError('too far');"),
    code("3"),
  ),
});
const read = (name: string) => readFileSync(join(folder, name), "utf8");

describe("meantime run", () => {
  it("runs in the notebook's folder with parameters, prints the outputs, and writes the same files each time", async () => {
    const parameters = ["-p", "count=3", "-p", "order=risk"];
    const { status, stdout } = await meantime(
      ["run", "work/study.ipynb", "-o", "work/out.ipynb", "-o", "out.html", ...parameters],
      folder,
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(/^3 risk beside the notebook\n.*Wrote work\/out.ipynb\nWrote out.html\n$/s);
    expect(read("out.html")).toMatch(/class="katex".*hljs-keyword.*<img src="data:image\/svg\+xml/s);
    expect(JSON.parse(read("work/out.ipynb")).cells[2].metadata.tags).toEqual(["injected-parameters"]);

    const again = await meantime(["run", "work/out.ipynb", "-o", "again.ipynb", "--quiet", ...parameters], folder);
    expect(again.stdout).toBe("Wrote again.ipynb\n");
    expect(read("again.ipynb")).toBe(read("work/out.ipynb"));
  });

  it("stops at a failing cell, names it, and keeps the outputs so far", async () => {
    const { status, stderr } = await meantime(["run", "failing.ipynb", "--output", "failed.ipynb"], folder);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: failing.ipynb: cell 3 \(In\[2\]\) failed\nRangeError: too far\n {2}at In\[2\]:2:7/);
    expect(JSON.parse(read("failed.ipynb")).cells.slice(1)).toMatchObject([
      { outputs: [{ data: { "text/plain": ["2"] } }] },
      { outputs: [{ text: ["so far\n"] }, { ename: "RangeError" }] },
      { outputs: [], execution_count: null },
    ]);
  });

  it("refuses to write outputs past the limit", async () => {
    const result = await meantime(["run", "flooding.ipynb", "-q", "-o", "flood.ipynb"], folder);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("larger than the limit of 200 MB") });
    expect(existsSync(join(folder, "flood.ipynb"))).toBe(false);
  });

  it.each([
    [["absent.ipynb"], "absent.ipynb: there is no such file"],
    [["failing.ipynb", "-o", "out.pdf"], "must end in .ipynb or .html"],
    [["failing.ipynb", "-o", "absent/out.html"], "absent/out.html: there is no such file or folder"],
    [["failing.ipynb", "-p", "count"], "must be name=value"],
    [["failing.ipynb", "-p", "count=1"], 'needs a code cell tagged "parameters"'],
  ])("refuses %j before it runs anything", async (args, message) => {
    const result = await meantime(["run", ...args, "-o", "refused.html"], folder);
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
    expect(existsSync(join(folder, "refused.html"))).toBe(false);
  });
});

describe("executeNotebook", () => {
  it("runs past a failure that is expected, and gives the process back as it was", async () => {
    const before = [console, process.stdout.write, process.cwd()];
    const text = notebook(code("const a = 1; console.log('hi')"), code("b", "raises-exception"), code("a + 1"));
    const run = await executeNotebook(await parseNotebook(text), { folder });
    expect(run.notebook.cells.map(({ outputs }) => outputs)).toMatchObject([
      [{ text: "hi\n" }],
      [{ evalue: expect.stringContaining("'b'") }],
      [{ data: { "text/plain": "2" } }],
    ]);
    expect([console, process.stdout.write, process.cwd()]).toEqual(before);
  });
});
