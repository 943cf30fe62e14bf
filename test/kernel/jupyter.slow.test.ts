import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { code, execute, jupyterHome, LINE_PLOT, markdown, meantime, notebook, PAIR, scratchFolder } from "./scratch.js";
import { describeWith, pythonWith, ROOT } from "./tools.js";

describeWith(
  "Jupyter's own tools",
  [pythonWith("jupyter_kernel_test", "nbconvert", "nbformat", "papermill")],
  (python) => {
    const folder = scratchFolder({
      "study.ipynb": notebook(
        markdown("# Study\n![dot](attachment:dot.png)", { attachments: { "dot.png": { "image/png": "AAAA" } } }),
        { cell_type: "raw", metadata: {}, source: "raw" },
        code("const count = 20;", "parameters"),
        code(`${PAIR}\npair`),
        code("const { times } = await lifetimes(pair, { count, seed: 1 });\nconsole.log(times.length);\ntimes[0]"),
        code("console.log('gone'); display.clear(); const shown = display('old'); console.error('😀')"),
        code("shown.update([{ a: 1e-300 }])"),
        code(LINE_PLOT),
        code('({ [Symbol.for("Jupyter.display")]: () => ({ "text/json": { a: 1 }, "text/plain": "odd" }) })'),
        code(""),
      ),
    });
    const env = jupyterHome(folder);
    const runPython = (...args: string[]) => execute(python, args, folder, env);
    const outputsIn = (name: string) =>
      JSON.parse(readFileSync(join(folder, name), "utf8")).cells.map((cell: { outputs?: unknown }) => cell.outputs);

    beforeAll(async () => {
      await meantime(["install"], folder, env);
      expect(await meantime(["run", "study.ipynb", "-o", "ours.ipynb"], folder)).toMatchObject({ status: 0 });
    });

    it("jupyter_kernel_test passes, and skips nothing", async () => {
      const { stderr } = await runPython(join(ROOT, "test/kernel/conformance.py"));
      expect(stderr).toMatch(/\nOK\s*$/);
    });

    it("nbformat finds our notebooks valid, and would write them byte for byte as we do", async () => {
      const check = `import json, nbformat
text = open("ours.ipynb", encoding="utf-8").read()
nbformat.validate(json.loads(text))
assert nbformat.writes(nbformat.reads(text, 4)) + "\\n" == text`;
      expect(await runPython("-W", "error::FutureWarning", "-c", check)).toMatchObject({ status: 0, stderr: "" });
    });

    it.each([
      ["nbconvert", ["--to", "notebook", "--execute", "study.ipynb", "--output", "nbconvert.ipynb"]],
      ["papermill", ["study.ipynb", "papermill.ipynb"]],
    ])("%s gets the same outputs from the kernel as meantime run gets", async (tool, args) => {
      expect(await runPython("-m", tool, ...args)).toMatchObject({ status: 0 });
      expect(outputsIn(`${tool}.ipynb`)).toEqual(outputsIn("ours.ipynb"));
    });
  },
);
